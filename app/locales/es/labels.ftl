### Plain labels that every app draws.

app-name = Ararat
app-tagline = Bitcoin al instante, y solo tuyo.

## Anywhere

back = Atrás
cancel = Cancelar
close = Cerrar
continue = Continuar
done = Listo
save = Guardar
saved = Guardado
edit = Editar
copy = Copiar
copied = Copiado
paste = Pegar
share = Compartir
scan = Escanear
retry = Reintentar
later = Más tarde
loading = Cargando…
load-more = Mostrar más
details = Detalles
copy-details = Copiar detalles técnicos
refresh = Actualizar
on = Activado
off = Desactivado
amount = Importe
fee = Comisión
total = Total
label = Etiqueta
date = Fecha
status = Estado
unit = Unidad
passphrase = Contraseña

nav-home = Inicio
nav-send = Enviar
nav-receive = Recibir
nav-activity = Actividad
nav-coins = Monedas
nav-contacts = Contactos
nav-settings = Ajustes

## First run

welcome-title = Te damos la bienvenida a Ararat
welcome-body = Solo tú tienes las claves de esta cartera. Nadie puede restablecer tu acceso, así que guardarás 12 palabras de recuperación.
welcome-create = Crear una cartera
welcome-restore = Restaurar una cartera
network-title = Elige una red
network-body = No se contacta con ningún servidor hasta que continúes.
server-operator = Servidor de Arkade
server-explorer = Explorador de bloques (Esplora)
server-spare-explorers = Exploradores de reserva, uno por línea
server-spare-note = Se consultan por orden si falla el primero, como puede hacer falta en una salida de emergencia.
server-lightning-title = Lightning y nombres
server-solvers = Proveedores de intercambio (solvers), uno por línea
server-solvers-note = Cada uno es una URL, una dirección nostr: o una tarjeta firmada. Ven lo que pagas, pero solo reciben tu dinero si completan el pago.
server-registry = Lista de más proveedores (opcional)
server-boltz = Servidor con la API de Boltz (opcional)
server-boltz-note = Un proveedor de intercambio más, y el único tipo que admite ofertas de Lightning e intercambios desde la red Bitcoin. Ve lo que pagas y cobras a través de él.
server-boltz-restore-note = Si esta cartera usaba uno, indícalo aquí para encontrar el dinero que quedara en sus intercambios.
server-dns = Servidor DNS para nombres (opcional)
server-dns-note = Una URL de DNS sobre HTTPS. Ve los nombres a los que pagas; la cartera comprueba sus respuestas.
creating = Creando tu cartera…
passphrase-title = Elige una contraseña
passphrase-body = Protege la cartera en este dispositivo. Si la olvidas, podrás poner otra con tus palabras de recuperación.
passphrase-use = Proteger con una contraseña en lugar del llavero
passphrase-current = Contraseña actual
passphrase-new = Contraseña nueva
passphrase-repeat = Repite la contraseña
passphrase-mismatch = Las contraseñas no coinciden.
restore-title = Restaura tu cartera
restore-body = Escribe tus palabras de recuperación en orden, o una clave privada.
restore-words = Palabras de recuperación
restore-recovery-passphrase = Frase de recuperación adicional (solo si la creaste)
restore-action = Restaurar
restore-file = Archivo de copia (opcional)
restore-file-note = Las palabras solas encuentran tu dinero a través del servidor, sin tus etiquetas, solicitudes ni ajustes. Un archivo de copia los recupera también, y sirve aunque el servidor ya no exista.
restore-file-choose = Elegir un archivo de copia
restore-file-remove = Usar solo las palabras
restoring = Restaurando tu cartera…

## Backup

backup-title = Haz una copia de seguridad
backup-body = Tus palabras de recuperación son la única forma de recuperar tu dinero si pierdes este dispositivo. Escríbelas en papel, sin que nadie mire.
backup-show = Mostrar las palabras
backup-words-title = Tus palabras de recuperación
backup-written = Ya las he anotado
backup-quiz-title = Comprueba tu copia
backup-quiz-body = Elige cada palabra mirando tu papel.
backup-confirm = Confirmar
backup-done = Tu copia es correcta.

## Lock

unlock-title = Ararat está bloqueada
unlock-body = Desbloquea para ver tu cartera.
unlock-action = Desbloquear
unlock-forgot = ¿La olvidaste? Usa tus palabras de recuperación
unlock-reason = Confirma que eres tú
lock-now = Bloquear ahora
keychain-title = El llavero no está disponible
keys-missing-title = Parte de esta cartera falta o está dañada
unreadable-title = No se puede abrir la cartera

## Home

home-balance = Saldo
home-hide = Ocultar importes
home-show = Mostrar importes
home-recent = Actividad reciente
home-see-all = Ver todo
home-empty-title = Aún no hay pagos
home-empty-body = Recibe bitcoin para empezar.

## Receive

receive-title = Recibir
receive-amount = Importe (opcional)
receive-label = Etiqueta (opcional; quien paga la verá)
receive-create = Crear solicitud
receive-new = Nueva solicitud
receive-copy = Copiar solicitud
receive-parts = Otras formas de pago
receive-cancel = Cancelar solicitud
receive-adding-invoice = Añadiendo Lightning…
requests-title = Solicitudes
requests-empty = Aquí aparecerán las solicitudes que crees.
assign-title = Asigna pagos a solicitudes
assign-body = Estos pagos podrían ser de más de una solicitud. El dinero es tuyo en cualquier caso.
assign-choose = Elige una solicitud
assign-none = Ninguna
chain-swap-title = Cobrar con un intercambio en cadena
chain-swap-body = La solicitud recibe una dirección de Bitcoin para un solo pago. A cambio de una comisión, un proveedor lo convierte en dinero que puedes gastar tras una confirmación. Verás la comisión antes de compartir la solicitud.
chain-swap-floor = Mínimo que aceptas (opcional)
chain-swap-floor-note = Si te envían de menos, el intercambio solo sigue si recibes al menos esto. Si no, los bitcoins llegan como un depósito normal.

## Reusable offers

offers-title = Ofertas reutilizables
offers-body = Un código de Lightning (BOLT 12) que cualquiera puede pagar, tantas veces como quiera, mientras la cartera esté en marcha.
offers-empty = Las ofertas que crees aparecerán aquí.
offers-new = Nueva oferta
offers-description = Descripción (opcional; la ve quien paga)
offers-expiry = Caduca tras
offers-create = Crear oferta
offers-creating = Creando la oferta…
offers-copy = Copiar oferta
offers-retire = Retirar oferta
offers-retire-confirm = ¿Retirar esta oferta? Nadie podrá volver a pagarla. Sus pagos seguirán en Actividad.

## Send

send-title = Enviar
send-to = Para
send-placeholder = Dirección, factura, oferta, nombre@dominio o contacto
send-label = Etiqueta (opcional; solo tú la ves)
send-note = Nota (opcional; la ve el destinatario)
send-max = Máx.
send-max-chosen = Todo lo disponible, menos la comisión
send-choose-coins = Elegir monedas
send-any-coins = Dejar que elija la cartera
send-review = Revisar
send-another = Enviar otro pago
send-share-proof = Compartir comprobante
withdraw-action = Retirar a esta cartera
withdraw-amount = Importe (vacío retira el máximo)
withdrawing = Pidiendo el dinero…
review-title = Revisa el pago
review-arrival = Llega
review-routes = Cómo enviarlo
scan-title = Escanea un código QR
scan-image = Leer una imagen QR
reclaim-title = Recupera un depósito
reclaim-body = Este depósito no llegó a tiempo de sumarse a tu saldo. Envíalo a una dirección de Bitcoin tuya; no hace falta el servidor.

## Contacts

contacts-title = Contactos
contacts-empty = Guarda a quienes pagas a menudo y elígelos al enviar.
contacts-search = Buscar nombres o direcciones
contacts-no-match = Ningún contacto coincide.
contacts-add = Añadir un contacto
contacts-edit = Editar contacto
contacts-name = Nombre
contacts-addresses = Direcciones, una por línea
contacts-addresses-note = Un nombre@dominio, una oferta de Lightning, un LNURL o una dirección de Arkade o Bitcoin. Se paga a la primera.
contacts-pay = Pagar
contacts-remove = Eliminar contacto
contacts-remove-confirm = ¿Eliminar este contacto? Tus pagos siguen en Actividad.
contacts-save-recipient = Guardar como contacto

## Activity

activity-title = Actividad
activity-search = Buscar etiquetas, direcciones o importes
activity-filter = Filtrar
activity-empty = Aquí aparecerán tus pagos.
activity-no-match = Ningún pago coincide.
activity-details-title = Pago
activity-add-label = Añadir una etiqueta

## Coins

coins-title = Monedas
coins-empty = Aún no tienes monedas.
coins-timeline = Cuándo se renueva y caduca cada moneda
coins-legend-renews = Se renueva
coins-legend-expires = Caduca
coins-renew-now = Renovar ahora
coins-renew-selected = Renovar las seleccionadas
coins-send-selected = Enviar las seleccionadas
coins-select = Seleccionar
renew-title = Renovar monedas
renew-confirm = Renovar
renewing = Renovando…

## Settings

settings-title = Ajustes
settings-display = Visualización
settings-unit = Unidad de bitcoin
settings-currency = Divisa
settings-currency-note = Los precios vienen de tu explorador de bloques. Si lo desactivas, no se consulta ninguno.
settings-language = Idioma
settings-theme = Tema
theme-system = Sistema
theme-light = Claro
theme-dark = Oscuro
settings-security = Seguridad
settings-lock = Bloqueo de la aplicación
settings-lock-note = El bloqueo oculta la cartera e impide gastar. La renovación continúa.
settings-lock-set = Poner una contraseña
settings-lock-change = Cambiar la contraseña
settings-lock-remove = Desactivar el bloqueo
settings-lock-device = Bloquear con biometría
settings-auto-lock = Bloquear tras una inactividad de
settings-words = Palabras de recuperación
settings-backed-up = Copia hecha
settings-not-backed-up = Aún sin copia
settings-renewal = Renovación
settings-auto-renew = Renovar automáticamente
settings-auto-deposit = Sumar los depósitos al saldo automáticamente
settings-renew-before = Antelación de la renovación
settings-fee-limit = Comisión máxima sin preguntar
settings-background = Tareas en segundo plano
settings-network = Red
settings-servers = Servidores
settings-diagnostics = Diagnóstico
settings-diagnostics-note = Se puede compartir: no contiene claves, direcciones ni importes.
settings-about = Acerca de
settings-version = Versión

## Money left in swaps

recovery-title = Dinero en intercambios
recovery-body = Pide a tu servidor con la API de Boltz los intercambios de esta cartera y comprueba cuáles aún tienen dinero. Consultarlo no cambia nada.
recovery-searching = Buscando intercambios…

## Emergency exit

exit-title = Salida de emergencia
exit-send-instead = Enviar a una dirección de Bitcoin
exit-begin = Planear una salida de emergencia
exit-no-coins = No hay monedas que mover.
exit-destination = Tu dirección de Bitcoin
exit-destination-body = ¿Adónde debe ir el dinero? Usa una dirección de otra cartera tuya que vayas a conservar durante semanas.
exit-plan-title = Revisa la salida
exit-coins = Monedas que se mueven
exit-fee-rate = Tasa de comisión (sat/vB)
exit-fee-rate-note = La cartera empieza con esta tasa y la sube si un paso se atasca.
exit-recalculate = Actualizar el plan
exit-progress = Progreso
exit-cancel = Cancelar la salida
exit-cancel-coin = Conservar esta moneda
fee-money-title = Dinero para comisiones
fee-money-body = Una salida de emergencia paga las comisiones de la red con bitcoin normal, guardado aparte de tu saldo. Tus palabras de recuperación lo restauran, y puedes retirar lo que sobre.
fee-money-withdraw = Retirar el dinero para comisiones

## Delegate

delegate-title = Renovación con la app cerrada
delegate-body = Un servicio renueva por ti mientras la aplicación está cerrada. No puede gastar tu dinero.
delegate-why = Hay que renovar las monedas antes de que caduquen. Sin un servicio, abre la cartera cada pocos días. No se contacta con ningún servicio hasta que elijas uno.
delegate-url = URL del servicio
delegate-review = Ver su comisión
delegate-confirm = Usar este servicio
delegate-skip = Continuar sin servicio
delegate-remove = Dejar de usarlo

## Backup file

backup-file-title = Archivo de copia
backup-file-body = Tus palabras solo recuperan tu dinero mientras el servidor responda. Este archivo guarda además lo necesario para una salida de emergencia, y tus etiquetas, solicitudes y ajustes de renovación. Solo se abre con tus palabras. Guárdalo en otro dispositivo.
backup-file-save = Guardar una copia ahora
backup-file-folder = Carpeta
backup-file-choose-folder = Mantenerlo al día en una carpeta
backup-file-clear-folder = Dejar de actualizarlo

## Assets

assets-title = Activos
assets-see-all = Todos los activos
assets-empty = Aquí aparecen los activos que emitas o recibas.
assets-request = Solicitar un activo
assets-id = ID del activo
assets-to-hint = Una dirección de Arkade o una solicitud de este activo
assets-all = Todo lo que puedes gastar
assets-issue = Emitir un activo
assets-name = Nombre
assets-ticker = Símbolo
assets-decimals = Decimales (de 0 a 18)
assets-icon = URL del icono (opcional; para otras carteras)
assets-reissuable = Permitir emitir más en el futuro
assets-control = ID del activo de control (vacío crea uno nuevo)

## Your data

data-title = Tus datos
data-body = Las exportaciones no van cifradas. Muestran tus pagos a quien las lea.
data-export-history = Exportar el historial (CSV)
data-export-labels = Exportar etiquetas (BIP 329)
data-import-labels = Importar etiquetas
data-import-note = Un archivo BIP 329 de hasta 32 MB.
data-replace-labels = Sustituir las etiquetas que ya tengo
data-saved = Se guardó el archivo.
list-title = Pagar una lista
list-body = Elige un archivo CSV con las columnas address y amount_sat: hasta 200 destinatarios y 1 MB. Lo revisas una vez, y se paga a todos o a nadie.
list-choose = Elegir un archivo CSV
proxy-title = Tor u otro proxy
proxy-address = Proxy SOCKS5 (opcional)
proxy-note = Por ejemplo, 127.0.0.1:9050 para Tor. Todas las conexiones de todas las carteras pasan por él. Mientras no funcione, quedan sin conexión.

## Several wallets

wallets-title = Carteras
wallets-body = Cada una tiene sus palabras, su red y su bloqueo. Todas se mantienen renovadas.
wallets-this = Cartera
wallets-other = Elegir otra cartera
wallets-add = Añadir una cartera
wallets-name = Nombre
wallets-rename = Renombrar esta cartera
wallets-delete = Eliminar esta cartera
wallets-checking = Comprobando qué contiene…
