### One message for each error code, which may use the error's fields. Fields that end in `_sat`
### arrive as formatted amounts, and those in `_at` as dates. Technical causes are left to the
### details that can be copied.

error-unknown = Algo salió mal: { $message }

## The app

error-locked = La cartera está bloqueada. Desbloquéala para continuar.
error-device-check-needed = Confirma con tu huella, tu cara o el código del dispositivo para continuar.
error-no-device-check = Este dispositivo no puede confirmar quién eres. Usa una contraseña.
error-passphrase-needed-here = La contraseña cifra la clave de esta cartera, así que se puede cambiar pero no quitar.
error-no-servers = Elige una red o indica las URL de los dos servidores.
error-words-not-shown = Mira primero tus palabras de recuperación.
error-wrong-word = Esa no es la palabra número { $position }. Revisa lo que anotaste.
error-invalid-preference = Esa unidad, divisa o idioma no está disponible. Elige una opción de la lista.
error-no-price = No hay un precio reciente. Escribe el importe en bitcoin.
error-invalid-fiat = Eso no es un importe en esta divisa. Escríbelo como 25 o 1250.
error-no-qr-code = No se encontró ningún código QR. Prueba con una imagen más nítida o pega el texto.
error-bad-image = Esa imagen es demasiado grande, demasiado pequeña o está dañada. Prueba con otra o pega el texto.
error-too-long-for-qr = La etiqueta es demasiado larga para un código QR. Crea una solicitud con una más corta.
error-invalid-fee-rate = Eso no es una tasa de comisión. Escribe un número entero, como 5, o déjalo en blanco.

## Servers and settings

error-no-preset = No hay servidores públicos para { $network }. Indica las URL de los tuyos.
error-invalid-url = { $service ->
        [explorer] La URL del explorador de bloques
        [delegate] La URL del servicio de renovación
        [provider] La URL del proveedor de intercambio
        [registry] La URL de la lista de proveedores
        [resolver] La URL del servidor DNS
       *[operator] La URL del servidor
    } no es válida. Escríbela como https://servidor, sin parámetros ni usuario; con dinero real hace falta https.
error-invalid-setting = { $name ->
        [sat_per_vbyte] La tasa de comisión
        [spare_esploras] El número de exploradores de reserva
        [solvers] El número de proveedores de intercambio
        [floor] El mínimo que aceptas, en sats,
       *[other] Ese ajuste
    } debe estar entre { $min } y { $max }.
error-server-on-other-network = { $service ->
        [explorer] El explorador de bloques
        [delegate] El servicio de renovación
        [provider] El proveedor de intercambio
        [registry] La lista de proveedores
        [resolver] El servidor DNS
       *[operator] El servidor
    } no está en la red de esta cartera, { $network }. Revisa su URL.
error-clock-is-fixed = El reloj de la cartera solo se puede cambiar en regtest.
error-unreachable = No se puede conectar con { $service ->
        [explorer] el explorador de bloques
        [delegate] el servicio de renovación
        [provider] el proveedor de intercambio
        [registry] la lista de proveedores
        [resolver] el servidor DNS
       *[operator] el servidor
    }. Comprueba tu conexión o inténtalo más tarde.
error-bad-answer = { $service ->
        [explorer] El explorador de bloques
        [delegate] El servicio de renovación
        [provider] El proveedor de intercambio
        [registry] La lista de proveedores
        [resolver] El servidor DNS
       *[operator] El servidor
    } envió una respuesta que la cartera no entiende. Revisa su URL o inténtalo más tarde.
error-refused = { $service ->
        [explorer] El explorador de bloques
        [delegate] El servicio de renovación
        [provider] El proveedor de intercambio
        [registry] La lista de proveedores
        [resolver] El servidor DNS
       *[operator] El servidor
    } rechazó la petición. Inténtalo más tarde.
error-unsafe-terms = Las condiciones del servidor no son seguras, así que la cartera no las acepta. No se movió nada.
error-check-failed = La propuesta del servidor no superó una comprobación de seguridad, así que la cartera no la firmó. Inténtalo más tarde.
error-fee-rules = No se pueden calcular las comisiones del servidor. No se pagó nada; inténtalo más tarde.
error-scan-incomplete = La búsqueda de tu dinero se interrumpió, así que el saldo puede estar incompleto. Continuará sola.

## Stored data

error-storage = No se pudieron leer o guardar los datos de la cartera. Comprueba que queda espacio en el dispositivo e inténtalo de nuevo.
error-database-unreadable = Los datos de la cartera están dañados o son de otra cartera. No se han tocado. Restáurala con tu copia de seguridad o con tus palabras de recuperación. Si no aparece esa opción, reinicia la aplicación.
error-database-too-new = Esta cartera se guardó con una versión más reciente de Ararat. Actualiza la aplicación para abrirla.
error-database-missing = La clave de la cartera está aquí, pero sus datos no. Restáurala con tu copia de seguridad o con tus palabras de recuperación para volver a encontrar tu dinero.
error-closed = La cartera se cerró. Lo que quedó pendiente continuará cuando vuelvas a abrirla.
error-cancelled = Se canceló. Los pagos y renovaciones que ya habían empezado continúan.
error-internal = Ararat tuvo un fallo interno. Mira tu actividad antes de volver a pagar.
error-not-found = Eso no está en esta cartera. Vuelve atrás y elige de nuevo.
error-text-too-long = El texto es demasiado largo. Usa como máximo { $max_characters } caracteres.

## Paying

error-no-recipient = Indica a quién pagar.
error-amount-missing = Escribe un importe.
error-several-maximums = Solo un destinatario puede recibir el máximo.
error-amount-too-small = El importe es demasiado pequeño. El mínimo es { $min_sat }.
error-amount-too-large = El importe es demasiado grande. El máximo es { $max_sat }.
error-unsupported = Esa solicitud no es de bitcoin. Pégala sola en Enviar.
error-not-a-note = Eso no es un vale de Arkade.
error-note-unknown = El servidor no conoce este vale. Comprueba que se copió exactamente y que es del servidor de esta cartera.
error-note-used = Este vale ya se canjeó.
error-note-too-small = El vale es demasiado pequeño para canjearlo. Con la comisión del servidor, el mínimo es { $min_sat }.
error-asset-id-invalid = Un activo se indica con su ID, que tiene 68 caracteres. Un nombre o un símbolo podría ser de cualquiera.
error-asset-unknown = El servidor no conoce ningún activo con ese ID.
error-asset-missing = La solicitud no indica ningún activo, así que elige uno.
error-asset-not-requested = La solicitud es de otra cosa: bitcoin u otro activo.
error-asset-needs-arkade = Los activos solo pueden ir a una dirección de Arkade.
error-asset-amount-invalid = Escribe un número mayor que 0, sin separadores de miles y con { $decimals } decimales como máximo, hasta { $max }.
error-asset-short = No puedes gastar tanto de este activo.
error-asset-scattered = El activo está en demasiadas monedas para un solo pago. Usa menos o renueva antes para unirlas.
error-asset-supply-fixed = Este activo no tiene activo de control, así que no se puede emitir más.
error-asset-control-missing = Para emitir más hace falta el activo de control { $control }, y no puedes gastar nada de él.
error-asset-too-fine = Un activo tiene { $max } decimales como máximo.
error-other-operator = Esa dirección es de otro servidor de Arkade. Pide una dirección de Bitcoin.
error-insufficient-funds = Saldo insuficiente: necesitas { $needed_sat } y tienes { $available_sat }.
error-coins-busy = Una renovación u otro pago está usando { $busy_sat }. Inténtalo cuando termine.
error-coin-unusable = Una de las monedas elegidas no se puede usar ahora. Elige de nuevo.
error-too-many-coins = Tienes el dinero, pero en demasiadas monedas para un solo pago. Envía como máximo { $max_sat } o renueva antes para juntarlas.
error-too-many-recipients = Son demasiados destinatarios para un solo pago. Divide la lista.
error-change-too-small = Quedaría un cambio de { $change_sat }, demasiado pequeño para conservarlo. Envía el máximo, o al menos { $reduce_by_sat } menos.
error-duplicate-payment = Ese mismo pago sigue en curso. Espera a que termine.
error-quote-expired = Esta revisión caducó o ya se usó. Mira tu actividad y vuelve a revisar el pago.
error-fee-rose = La comisión es ahora de { $fee_sat } y aceptaste { $agreed_sat }. No se pagó nada; vuelve a revisarlo.
error-terms-changed = El servidor cambió sus claves mientras tanto. No se pagó nada; inténtalo de nuevo.
error-spent-elsewhere = Una de las monedas la gastó otra copia de esta cartera o la renovó tu servicio de renovación. Desde aquí no se pagó nada; inténtalo de nuevo.
error-operator-behind = El servidor aún no se ha puesto al día. La cartera sigue comprobándolo.
error-stranded = El servidor rechazó el último paso del pago y ya no acepta nada con sus monedas. Pide ayuda a quien lo gestiona, o consulta Salida de emergencia en Ajustes.
error-unbuildable = La cartera no pudo preparar la transacción. No se pagó nada.

## Renewals, deposits and requests

error-nothing-to-renew = No hay nada que renovar: ninguna moneda está libre y vale más que su comisión.
error-not-worth-renewing = Es muy poco para renovarlo solo. Podrá sumarse a una renovación cuando tengas más.
error-over-fee-limit = La comisión, { $fee_sat }, supera tu límite de { $limit_sat }. Apruébala tú o sube el límite en Ajustes.
error-batch-failed = El servidor no pudo completarlo. Tus monedas no se han movido; inténtalo de nuevo.
error-batch-timed-out = El servidor no lo atendió a tiempo. Tus monedas no se han movido; inténtalo de nuevo.
error-batch-unconfirmed = El resultado aún no aparece en la red Bitcoin. La cartera sigue comprobándolo.
error-deposit-out-of-limits = El servidor no acepta depósitos de este tamaño. Podrás recuperarlo cuando termine su plazo de espera.
error-deposit-held = El servidor retiene una petición anterior para este depósito. El dinero sigue siendo tuyo y la cartera sigue intentándolo.
error-deposit-dropped = La transacción del remitente se sustituyó o se descartó antes de confirmarse. Pídele que la revise.
error-not-worth-reclaiming = Con las comisiones de hoy, recuperar el depósito costaría todo su valor. Inténtalo cuando bajen.
error-needs-onchain-address = Este dinero solo puede ir a una dirección de Bitcoin.
error-nothing-to-reclaim = Aún no se puede recuperar ningún depósito. Inténtalo dentro de unos bloques.
error-not-assignable = Solo se puede asignar un pago recibido que no pertenezca a ninguna solicitud.
error-request-paid = La solicitud ya está pagada.
error-delegate-missed = El servicio de renovación no renovó a tiempo.
error-delegate-short = El servicio de renovación devolvió { $missing_sat } menos de lo acordado. Plantéate usar otro.

## Verification

error-false-history = La prueba de dónde viene la moneda no es válida.
error-history-withheld = El servidor no entregó la prueba de dónde viene la moneda.
error-commitment-unknown = La moneda se apoya en una transacción de Bitcoin que el explorador de bloques no conoce.
error-history-spent = Otra transacción de Bitcoin se llevó el dinero del que viene la moneda.
error-expired-unchecked = La moneda caducó antes de que la cartera pudiera verificarla.

## Emergency exit

error-nothing-to-exit = Ninguna moneda elegida puede salir sin el servidor y vale más que su comisión. No se movió nada.
error-taken-by-exit = Sus monedas pasaron a una salida de emergencia. No se pagó nada.
error-exit-under-way = La salida ha avanzado demasiado para cancelarla. Terminará en la dirección que indicaste.
error-fee-money-short = Añade { $needed_sat } para comisiones y la salida continuará.
error-fees-too-high = Las comisiones de la red están a { $sat_per_vbyte } sat/vB, más de lo que vale la moneda. La salida continuará cuando bajen.
error-too-small-to-claim = La moneda es demasiado pequeña para pagar su propia reclamación. Espera a otra que vaya a la misma dirección, o a que bajen las comisiones.
error-spent-during-exit = La moneda se gastó antes de terminar su salida. Revisa tu actividad y cualquier otra copia de esta cartera.
error-no-fee-money = No hay dinero para comisiones, o es demasiado poco para pagar su envío.
error-fee-money-in-use = Una salida de emergencia aún necesita ese dinero. Retíralo cuando termine la publicación.

## The backup file

error-not-a-backup = Ese no es un archivo de copia de Ararat. Elige otro.
error-backup-too-new = Esa copia se guardó con una versión más reciente de Ararat. Actualiza la aplicación para abrirla.
error-backup-of-other-wallet = Esa copia es de otras palabras de recuperación. Revisa las palabras y la frase adicional, si la hay, o elige otro archivo.
error-backup-of-other-network = Esa copia es de una cartera de { $network }, y la de aquí es de otra red. Elige otro archivo.
error-payment-unchecked = Este pago estaba en curso cuando se guardó la copia. La cartera está averiguando si se completó; no vuelvas a pagar.
error-payment-not-found = Este pago estaba en curso cuando se guardó la copia, y no hay señal de que se completara.
error-backup-damaged = Esa copia está dañada o incompleta. Prueba con otra, o solo con las palabras.
error-backup-too-large = Una copia puede ocupar { $max_megabytes } MB como máximo, y esta es mayor.
error-backup-unavailable = No se pudo leer o escribir el archivo de copia. Comprueba que su carpeta existe y tiene espacio libre, y que ningún otro archivo se llama igual.

## Pasted and typed text

error-empty = Pega o escanea una dirección o un enlace de pago.
error-too-long = Ese texto es demasiado largo. Pega solo la dirección o el enlace.
error-unrecognized = Eso no es una dirección ni un enlace de pago. Comprueba que lo copiaste entero.
error-looks-secret = Eso parecen palabras de recuperación o una clave privada. No las compartas nunca; para pagar, usa una dirección.
error-malformed = { $kind ->
        [ark] Esa dirección de Arkade
        [onchain] Esa dirección de Bitcoin
        [note] Ese vale de Arkade
       *[other] Esa solicitud de Lightning
    } tiene un error o le falta una parte. Repite la copia o pide que te la envíen de nuevo.
error-wrong-network = Eso es de otra red. Esta cartera necesita una dirección de { $network }.
error-bolt12-refund = Eso es un reembolso de BOLT 12, que el proveedor de intercambio no puede solicitar. Pide que te paguen de otra forma.
error-bolt12-invoice = Eso es una factura de BOLT 12, hecha para una sola petición. Pide la oferta, que empieza por lno1.
error-no-payment-method = Ese enlace no ofrece ninguna forma de pago que esta cartera conozca. Pide una dirección.
error-unsupported-requirement = Ese enlace exige una función que esta cartera no tiene. Pide solo la dirección.
error-duplicate-parameter = Ese enlace repite «{ $parameter }». Pide uno nuevo.
error-invalid-parameter = El campo «{ $parameter }» de ese enlace no es válido. Pide uno nuevo.
error-conflicting-amounts = Ese enlace pide dos importes distintos. Pide uno nuevo.
error-invalid-amount = Eso no es un importe. Escríbelo como 21000 o 0,0002 BTC.
error-ambiguous-amount = Ese importe se puede leer de dos maneras. Escríbelo sin separador de miles.
error-fractional-sats = Ese importe tiene una fracción de sat. Usa sats enteros, o BTC con 8 decimales como máximo.
error-beyond-supply = Eso es más que todo el bitcoin que existe. Revisa la unidad.

## Keys

error-secret-too-long = Eso supera los { $max_bytes } bytes. Escribe solo las palabras de recuperación o la clave.
error-word-count = Palabras encontradas: { $count }. Escríbelas todas: 12, 15, 18, 21 o 24.
error-unknown-word = La palabra { $position } no es una palabra de recuperación. Revisa cómo está escrita.
error-words-checksum = Estas palabras no encajan entre sí. Revisa cada una y su orden.
error-invalid-key = Esa clave no es válida. Escribe palabras de recuperación, una nsec o 64 dígitos hexadecimales.
error-passphrase-with-key = La frase adicional solo se usa con palabras de recuperación. Con una clave, déjala en blanco.
error-no-such-key = Esta cartera no tiene la clave número { $index }.
error-no-wallet = Aquí aún no hay ninguna cartera. Crea una o restaura la tuya.
error-wallet-exists = Aquí ya hay una cartera, y no se ha tocado.
error-wrong-passphrase = La contraseña no es correcta. Inténtalo de nuevo o pon otra con tus palabras de recuperación.
error-passphrase-required = Escribe tu contraseña para continuar.
error-passphrase-not-used = La clave de esta cartera está en el llavero. Ábrela sin contraseña.
error-empty-passphrase = Una contraseña vacía no protege nada. Elige otra.
error-keychain-unavailable = Ahora no se puede usar el llavero del dispositivo. No se ha cambiado nada. Desbloquéalo e inténtalo de nuevo.
error-secret-missing = El llavero no entregó la clave de esta cartera. Si está bloqueado, desbloquéalo e inténtalo de nuevo. Si la clave se perdió, restaura con tus palabras de recuperación; tu historial se conserva.
error-different-secret = Esas palabras son de una cartera distinta de la guardada aquí. Revísalas, y también la frase adicional si la hay.
error-vault-damaged = El archivo de claves de la cartera está dañado. No se ha tocado. Tus palabras de recuperación siguen sirviendo para restaurar tu dinero.
error-vault-too-new = Esta cartera se guardó con una versión más reciente de Ararat. Actualiza la aplicación para abrirla.
error-vault-unavailable = Ahora no se puede usar el archivo de claves de la cartera. Revisa el almacenamiento del dispositivo e inténtalo de nuevo.

## Swaps

error-invoice-expired = La factura ha caducado. No se pagó nada. Pide una nueva.
error-invoice-needs-amount = La cartera solo puede pagar facturas por un número entero de sats. Pide una con importe.
error-invoice-amount-fixed = La factura es de { $amount_sat } y no se puede pagar otro importe.
error-invoice-paid = Ya pagaste esta factura. No se pagó nada más.
error-invoice-being-paid = Tu pago anterior de esta factura no ha terminado; consulta Actividad. No se pagó nada más.
error-own-invoice = Esa factura es de esta misma cartera. Dásela a quien te va a pagar.
error-swap-for-one-only = Un intercambio paga a un solo destinatario. Págale por separado.
error-route-unsuitable = A este destinatario no se le puede pagar así. Elige otra forma.
error-onchain-swap-unavailable = Para pagar en cadena mediante un proveedor hacen falta un importe fijo y un proveedor que responda. No se pagó nada. Elige la otra forma.
error-request-takes-no-invoice = Solo puede llevar factura una solicitud abierta, con importe y aún sin pagos. Crea una nueva.
error-link-pays-you = Este enlace te paga a ti. Úsalo para retirar.
error-not-a-withdrawal = Este enlace no sirve para retirar. Revisa lo que copiaste.
error-swap-failed = El proveedor no pudo pagar ({ $detail }). El dinero está a salvo en el intercambio, y la cartera lo recupera a partir del { $refund_at } si no se devuelve antes.
error-swap-stalled = El proveedor aún no ha pagado. El dinero está a salvo en el intercambio: o se completa el pago, o vuelve a partir del { $refund_at }. No vuelvas a pagar mientras tanto.
error-swap-returned = El proveedor no pudo pagar ({ $detail }). El dinero ha vuelto a tu saldo. Puede funcionar si lo intentas de nuevo.
error-swap-refunded = El proveedor no pagó. El dinero ha vuelto a tu saldo. Puede funcionar si lo intentas de nuevo.
error-swap-exited = El proveedor no pagó. El dinero salió con una salida de emergencia, a la dirección de esa salida.
error-swap-unproven = El dinero ha salido del intercambio, pero aún no hay prueba de pago. La cartera sigue comprobándolo. Pregunta al destinatario antes de volver a pagar.
error-swap-not-funded = El pago no llegó a empezar y el dinero sigue en tu saldo. Puedes intentarlo de nuevo.
error-swap-underfunded = El proveedor puso { $funded_sat } de los { $agreed_sat } acordados, así que la cartera no los aceptó. No se ha perdido nada.
error-claim-missed = El pago no se cobró a tiempo y vuelve a quien lo envió. Pídele que pague de nuevo.
error-receive-failed = El proveedor no pudo hacer llegar el pago ({ $detail }). Vuelve a quien lo envió.
error-request-takes-no-chain-swap = Solo puede llevar un intercambio en cadena una solicitud abierta, con importe y aún sin pagos. Crea una nueva.
error-chain-swap-unavailable = Un intercambio en cadena necesita un servidor con la API de Boltz, y ninguno responde. Las otras formas de pago de la solicitud siguen funcionando.
error-chain-swap-failed = El intercambio en cadena falló ({ $detail }). Sus bitcoins llegarán a la cartera como depósito.
error-quote-under-floor = Por los { $paid_sat } pagados, el proveedor ofrece { $offered_sat }, y el mínimo que aceptas es { $floor_sat }. Por eso la cartera se queda con los propios bitcoins, como depósito.
error-chain-swap-refunded = El intercambio en cadena no se completó. Sus bitcoins llegaron a la cartera como depósito.
error-chain-swap-taken = El proveedor se quedó con los bitcoins y la cartera no logró cobrar su parte. Contacta con el proveedor.
error-no-provider-to-search = Solo un servidor con la API de Boltz puede listar los intercambios de una cartera, y esta no tiene ninguno. Añade en Ajustes el que usaba.

## Offers

error-offer-expired = La oferta caducó el { $expired_at }. Pide una nueva.
error-offer-needs-quantity = La oferta exige una cantidad de unidades, que el proveedor de intercambio no puede solicitar. Pide una factura.
error-offer-amount-fixed = La oferta es de { $amount_sat } y no se puede pagar otro importe.
error-own-offer = Esa oferta es de esta misma cartera. Dásela a quien te va a pagar.
error-offer-silent = El dueño de la oferta no dio ninguna factura ({ $detail }). No se pagó nada. Puede que su cartera esté cerrada; inténtalo más tarde.
error-offer-wrong-invoice = El proveedor de intercambio trajo una factura que no es de fiar para pagar esta oferta. No se pagó nada. Pide una factura o una dirección.
error-note-not-taken = Solo una oferta de Lightning lleva una nota al destinatario. Paga sin la nota.
error-too-many-offers = Una cartera atiende como máximo { $max } ofertas a la vez. Retira una antes.

## Files and the proxy

error-file-too-large = El archivo supera los { $max_megabytes } MB que se pueden leer.
error-file-not-text = La línea { $line } no es texto en UTF-8 ni en UTF-16. Guarda el archivo como CSV o texto en UTF-8.
error-bad-line = Línea { $line }: { $cause }
error-list-without-header = Ninguna línea de la lista nombra las columnas address y amount_sat, o amount_btc.
error-list-empty = La lista no tiene destinatarios.
error-list-too-long = Una lista admite { $max } destinatarios. Divide esta.
error-list-paid = Esta lista figura en tu actividad el { $paid_at }, así que no se ha vuelto a pagar.
error-invalid-proxy = El proxy debe ser la dirección IP y el puerto de un servidor SOCKS5, como 127.0.0.1:9050.

error-wallet-unknown = Aquí no hay ninguna cartera llamada «{ $name }».
error-wallet-name-taken = Ya hay otra cartera llamada «{ $name }».
error-wallet-name-invalid = Dale a la cartera un nombre de 1 a { $max_characters } caracteres.
error-too-many-wallets = Puedes tener { $max } carteras. Elimina una primero.
error-wallet-not-empty = La cartera aún tiene dinero, un intercambio o una salida, así que no se eliminó.
error-wrong-wallet-name = Ese no es el nombre de esta cartera, así que no se eliminó nada.
error-invalid-decimals = Los decimales deben ser un número entero de 0 a 18.
error-file-unusable = No se pudo leer o escribir el archivo. Comprueba que existe y que el disco tiene espacio.
