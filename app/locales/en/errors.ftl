### One message for each error code, which may use the error's fields. Fields that end in `_sat`
### arrive as formatted amounts, and those in `_at` as dates. Technical causes are left to the
### details that can be copied.

error-unknown = Something went wrong: { $message }

## The app

error-locked = The wallet is locked. Unlock it to go on.
error-device-check-needed = Confirm with your fingerprint, face or device code to go on.
error-no-device-check = This device cannot confirm who you are. Use a passphrase.
error-passphrase-needed-here = The passphrase encrypts this wallet's key, so it can be changed but not removed.
error-no-servers = Choose a network, or give the URLs of both servers.
error-words-not-shown = Look at your recovery words first.
error-wrong-word = That is not word number { $position }. Check what you wrote down.
error-invalid-preference = That unit, currency or language is not offered. Choose one from the list.
error-no-price = There is no recent price. Enter the amount in bitcoin.
error-invalid-fiat = That is not an amount in this currency. Write it like 25 or 1250.
error-no-qr-code = No QR code was found. Try a sharper image, or paste the text.
error-bad-image = That image is too large, too small or damaged. Try another, or paste the text.
error-too-long-for-qr = The label is too long for a QR code. Make a request with a shorter one.
error-invalid-fee-rate = That is not a fee rate. Write a whole number like 5, or leave it empty.

## Servers and settings

error-no-preset = There are no public servers for { $network }. Give the URLs of your own.
error-invalid-url = { $service ->
        [explorer] The block explorer's URL
        [delegate] The renewal service's URL
        [provider] The swap provider's URL
        [registry] The provider list's URL
        [resolver] The DNS resolver's URL
       *[operator] The server's URL
    } cannot be used. Write it like https://host, with no query or user name; real money needs https.
error-invalid-setting = { $name ->
        [sat_per_vbyte] The fee rate
        [spare_esploras] The number of spare block explorers
        [solvers] The number of swap providers
        [floor] The least to accept, in sats,
       *[other] That setting
    } must be between { $min } and { $max }.
error-server-on-other-network = { $service ->
        [explorer] The block explorer
        [delegate] The renewal service
        [provider] The swap provider
        [registry] The list of providers
        [resolver] The DNS resolver
       *[operator] The server
    } is not on this wallet's network, { $network }. Check its URL.
error-clock-is-fixed = The wallet's clock can be moved on regtest only.
error-unreachable = { $service ->
        [explorer] The block explorer
        [delegate] The renewal service
        [provider] The swap provider
        [registry] The list of providers
        [resolver] The DNS resolver
       *[operator] The server
    } cannot be reached. Check your connection, or try again later.
error-bad-answer = { $service ->
        [explorer] The block explorer
        [delegate] The renewal service
        [provider] The swap provider
        [registry] The list of providers
        [resolver] The DNS resolver
       *[operator] The server
    } sent an answer that the wallet cannot read. Check its URL, or try again later.
error-refused = { $service ->
        [explorer] The block explorer
        [delegate] The renewal service
        [provider] The swap provider
        [registry] The list of providers
        [resolver] The DNS resolver
       *[operator] The server
    } refused the request. Try again later.
error-unsafe-terms = The server's terms are unsafe, so the wallet will not use them. Nothing was moved.
error-check-failed = The server's proposal failed a safety check, so the wallet did not sign it. Try again later.
error-fee-rules = The server's fees cannot be worked out. Nothing was paid; try again later.
error-scan-incomplete = The search for your money stopped early, so the balance may be too low. It goes on by itself.

## Stored data

error-storage = The wallet's data could not be read or saved. Check that the device has free space, then try again.
error-database-unreadable = The wallet's data is damaged or belongs to another wallet. It was left untouched. Restore from your backup file, or with your recovery words. If that is not offered, restart the app.
error-database-too-new = This wallet was saved by a newer Ararat. Update the app to open it.
error-database-missing = The wallet's key is here but its data is not. Restore from your backup file, or with your recovery words, to find your money again.
error-closed = The wallet was closed. Unfinished work goes on when you next open it.
error-cancelled = That was cancelled. Any payment or renewal that had begun goes on.
error-internal = Ararat met a fault of its own. Look at your activity before you pay again.
error-not-found = That is not in this wallet. Go back and choose again.
error-text-too-long = The text is too long. Use at most { $max_characters } characters.

## Paying

error-no-recipient = Enter who to pay.
error-amount-missing = Enter an amount.
error-several-maximums = Only one recipient can get the maximum.
error-amount-too-small = The amount is too small. The least is { $min_sat }.
error-amount-too-large = The amount is too large. The most is { $max_sat }.
error-unsupported = That request is not for bitcoin. Paste it into Send by itself.
error-not-a-note = That is not an Arkade note.
error-note-unknown = The server does not know this note. Check that it was copied exactly, and that it is from this wallet’s server.
error-note-used = This note was already redeemed.
error-note-too-small = The note is too small to redeem. With the server’s fee, the least is { $min_sat }.
error-asset-id-invalid = An asset is named by its ID, which has 68 characters. A name or ticker could be anyone’s.
error-asset-unknown = The server knows no asset with that ID.
error-asset-missing = The request names no asset, so choose one.
error-asset-not-requested = The request is for something else: bitcoin, or another asset.
error-asset-needs-arkade = Assets can go only to an Arkade address.
error-asset-amount-invalid = Enter a number above 0, with no thousands separators and at most { $decimals } decimals, up to { $max }.
error-asset-short = You cannot spend that much of this asset.
error-asset-scattered = The asset is in too many coins for one payment. Use less, or renew first to merge them.
error-asset-supply-fixed = This asset has no control asset, so no more of it can be issued.
error-asset-control-missing = Issuing more takes the control asset { $control }, and you can spend none of it.
error-asset-too-fine = An asset has at most { $max } decimals.
error-other-operator = That address belongs to another Arkade server. Ask for a Bitcoin address.
error-insufficient-funds = Not enough to spend: this needs { $needed_sat } and you have { $available_sat }.
error-coins-busy = A renewal or another payment is using { $busy_sat }. Try again when it ends.
error-coin-unusable = One of the chosen coins cannot be used now. Choose again.
error-too-many-coins = The money is there, but in too many coins for one payment. Send at most { $max_sat }, or renew first to merge them.
error-too-many-recipients = That is too many recipients for one payment. Split the list.
error-change-too-small = That would leave { $change_sat } of change, too little to keep. Send the maximum, or at least { $reduce_by_sat } less.
error-duplicate-payment = The same payment is still in progress. Wait for it to end.
error-quote-expired = This review has run out or was already used. Check your activity, then review again.
error-fee-rose = The fee is now { $fee_sat }, above the { $agreed_sat } that you agreed to. Nothing was paid; review again.
error-terms-changed = The server changed its keys meanwhile. Nothing was paid; try again.
error-spent-elsewhere = One of the coins was spent by another copy of this wallet, or renewed by your renewal service. Nothing was paid from here; try again.
error-operator-behind = The server has not caught up yet. The wallet keeps checking.
error-stranded = The server refused the payment's last step and now accepts nothing for its coins. Ask the server's operator for help, or see Emergency exit in Settings.
error-unbuildable = The wallet could not prepare the transaction. Nothing was paid.

## Renewals, deposits and requests

error-nothing-to-renew = There is nothing to renew: no coin is both free and worth more than its fee.
error-not-worth-renewing = This is too little to renew by itself. It can join a renewal once you have more.
error-over-fee-limit = The fee, { $fee_sat }, is over your limit of { $limit_sat }. Approve it yourself, or raise the limit in Settings.
error-batch-failed = The server could not complete this. Your coins have not moved; try again.
error-batch-timed-out = The server did not get to this in time. Your coins have not moved; try again.
error-batch-unconfirmed = The outcome is not on the Bitcoin network yet. The wallet keeps checking.
error-deposit-out-of-limits = The server takes no deposit of this size. You can take it back once its waiting time ends.
error-deposit-held = The server is holding an earlier request for this deposit. The money is still yours, and the wallet keeps trying.
error-deposit-dropped = The sender's transaction was replaced or dropped before it confirmed. Ask them to check it.
error-not-worth-reclaiming = At today's fees, taking the deposit back would cost all of it. Try when fees are lower.
error-needs-onchain-address = This money can go only to a Bitcoin address.
error-nothing-to-reclaim = No deposit can be taken back yet. Try again after the next few blocks.
error-not-assignable = Only a received payment that belongs to no request can be matched to one.
error-request-paid = The request is already paid.
error-delegate-missed = The renewal service did not renew in time.
error-delegate-short = The renewal service brought back { $missing_sat } less than was agreed. Consider another service.

## Verification

error-false-history = The proof of where the coin comes from is not valid.
error-history-withheld = The server did not hand over the proof of where the coin comes from.
error-commitment-unknown = The coin rests on a Bitcoin transaction that the block explorer does not know.
error-history-spent = Another Bitcoin transaction took the money that the coin comes from.
error-expired-unchecked = The coin expired before the wallet could verify it.

## Emergency exit

error-nothing-to-exit = No chosen coin can leave without the server and is worth its fee. Nothing was moved.
error-taken-by-exit = Its coins went into an emergency exit. Nothing was paid.
error-exit-under-way = The exit has gone too far to be cancelled. It ends at the address that you gave.
error-fee-money-short = Add { $needed_sat } of fee money for the exit to go on.
error-fees-too-high = Network fees are at { $sat_per_vbyte } sat/vB, more than the coin is worth. The exit goes on when they fall.
error-too-small-to-claim = The coin is too small to pay for its own claim. It waits for another coin to the same address, or for lower fees.
error-spent-during-exit = The coin was spent before its exit ended. Check your activity, and any other copy of this wallet.
error-no-fee-money = There is no fee money, or too little to pay for sending it.
error-fee-money-in-use = An emergency exit still needs the fee money. Withdraw it once publishing has ended.

## The backup file

error-not-a-backup = That is not an Ararat backup file. Choose another.
error-backup-too-new = That backup was saved by a newer Ararat. Update the app to open it.
error-backup-of-other-wallet = That backup belongs to other recovery words. Check the words and any recovery passphrase, or choose another file.
error-backup-of-other-network = That backup is of a wallet on { $network }, and the wallet here is on another network. Choose another file.
error-payment-unchecked = This payment was under way when the backup was saved. The wallet is finding out whether it went through; do not pay again.
error-payment-not-found = This payment was under way when the backup was saved, and there is no sign that it went through.
error-backup-damaged = That backup is damaged or cut short. Try another copy, or the words alone.
error-backup-too-large = A backup can be { $max_megabytes } MB at most, and this one is larger.
error-backup-unavailable = The backup file could not be read or written. Check that its folder is there and has free space, and that no other file has its name.

## Pasted and typed text

error-empty = Paste or scan an address or payment link.
error-too-long = That text is too long. Paste only the address or link.
error-unrecognized = That is not an address or payment link. Check that all of it was copied.
error-looks-secret = That looks like recovery words or a private key. Never share those; to pay, use an address.
error-malformed = { $kind ->
        [ark] That Arkade address
        [onchain] That Bitcoin address
        [note] That Arkade note
       *[other] That Lightning request
    } is mistyped or cut short. Copy it again, or ask for a new one.
error-wrong-network = That is for another network. This wallet needs an address for { $network }.
error-bolt12-refund = That is a BOLT 12 refund, which the swap provider cannot request. Ask to be paid in another way.
error-bolt12-invoice = That is a BOLT 12 invoice, made for one request. Ask for the offer, which begins with lno1.
error-no-payment-method = That link offers no way to pay that this wallet knows. Ask for an address.
error-unsupported-requirement = That link requires a feature that this wallet lacks. Ask for a plain address.
error-duplicate-parameter = That link gives “{ $parameter }” twice. Ask for a new one.
error-invalid-parameter = The “{ $parameter }” in that link is not valid. Ask for a new one.
error-conflicting-amounts = That link asks for two different amounts. Ask for a new one.
error-invalid-amount = That is not an amount. Write it like 21000 or 0.0002 BTC.
error-ambiguous-amount = That amount can be read in two ways. Write it with no thousands separator.
error-fractional-sats = That amount has a fraction of a sat. Use whole sats, or BTC with up to 8 decimals.
error-beyond-supply = That is more than all the bitcoin there is. Check the unit.

## Keys

error-secret-too-long = That is over { $max_bytes } bytes. Enter only the recovery words or the key.
error-word-count = Words found: { $count }. Enter all of them: 12, 15, 18, 21 or 24.
error-unknown-word = Word { $position } is not a recovery word. Check its spelling.
error-words-checksum = These words do not belong together. Check each word and their order.
error-invalid-key = That is not a valid key. Enter recovery words, an nsec or 64 hex digits.
error-passphrase-with-key = A recovery passphrase goes with recovery words only. Leave it out for a single key.
error-no-such-key = This wallet has no key number { $index }.
error-no-wallet = There is no wallet here yet. Create one, or restore one.
error-wallet-exists = There is already a wallet here, and it was left untouched.
error-wrong-passphrase = The passphrase is wrong. Try again, or set a new one with your recovery words.
error-passphrase-required = Enter your passphrase to go on.
error-passphrase-not-used = This wallet's key is in the keychain. Open it without a passphrase.
error-empty-passphrase = An empty passphrase protects nothing. Choose another.
error-keychain-unavailable = The device's keychain cannot be used right now. Nothing was changed. Unlock it and try again.
error-secret-missing = The keychain did not give this wallet's key. If it is locked, unlock it and try again. If the key is gone, restore with your recovery words; your history is kept.
error-different-secret = Those words belong to another wallet than the one stored here. Check them and any recovery passphrase.
error-vault-damaged = The wallet's key file is damaged. It was left untouched. Your recovery words still restore your money.
error-vault-too-new = This wallet was saved by a newer Ararat. Update the app to open it.
error-vault-unavailable = The wallet's key file cannot be used right now. Check the device's storage and try again.

## Swaps

error-invoice-expired = The invoice has expired. Nothing was paid. Ask for a new one.
error-invoice-needs-amount = The wallet can pay only an invoice for a whole number of sats. Ask for one with an amount.
error-invoice-amount-fixed = The invoice is for { $amount_sat }, and no other amount can be paid.
error-invoice-paid = You have paid this invoice already. Nothing more was paid.
error-invoice-being-paid = Your earlier payment of this invoice has not ended; see Activity. Nothing more was paid.
error-own-invoice = That is this wallet's own invoice. Give it to the payer instead.
error-swap-for-one-only = A swap pays one recipient. Pay this one by itself.
error-route-unsuitable = This recipient cannot be paid that way. Choose another.
error-onchain-swap-unavailable = Paying on-chain through a provider needs a fixed amount and a provider that answers. Nothing was paid. Choose the other way.
error-request-takes-no-invoice = Only an open request with an amount and no payment yet can have an invoice. Make a new request.
error-link-pays-you = This link pays you. Withdraw from it instead.
error-not-a-withdrawal = This is not a link that pays you. Check what you copied.
error-swap-failed = The provider could not pay ({ $detail }). The money is safe in the swap, and the wallet takes it back after { $refund_at } unless it is returned sooner.
error-swap-stalled = The provider has not paid yet. The money is safe in the swap: either the payment goes through, or it comes back after { $refund_at }. Do not pay again meanwhile.
error-swap-returned = The provider could not pay ({ $detail }). The money is back in your balance. Trying again may work.
error-swap-refunded = The provider did not pay. The money is back in your balance. Trying again may work.
error-swap-exited = The provider did not pay. The money left by emergency exit, to that exit's address.
error-swap-unproven = The money has left the swap, but there is no proof of payment yet. The wallet keeps checking. Ask the recipient before you pay again.
error-swap-not-funded = The payment never began, and the money is still in your balance. You can try again.
error-swap-underfunded = The provider put up { $funded_sat } of the { $agreed_sat } agreed, so the wallet did not take it. Nothing is lost.
error-claim-missed = The payment was not collected in time, and goes back to its payer. Ask them to pay again.
error-receive-failed = The provider could not pass the payment on ({ $detail }). It goes back to its payer.
error-request-takes-no-chain-swap = Only an open request with an amount and no payment yet can have a chain swap. Make a new request.
error-chain-swap-unavailable = A chain swap needs a Boltz API server, and none answers. The request's other ways to pay still work.
error-chain-swap-failed = The chain swap failed ({ $detail }). Its bitcoin comes into the wallet as a deposit instead.
error-quote-under-floor = For the { $paid_sat } that were paid, the provider offers { $offered_sat }, and the least that you accept is { $floor_sat }. So the wallet takes the bitcoin itself, as a deposit.
error-chain-swap-refunded = The chain swap did not go through. Its bitcoin came into the wallet as a deposit.
error-chain-swap-taken = The provider took the bitcoin, and the wallet's claim of its side did not go through. Contact the provider.
error-no-provider-to-search = Only a Boltz API server can list a wallet's swaps, and this wallet has none. Add the one that it used in Settings.

## Offers

error-offer-expired = The offer expired on { $expired_at }. Ask for a new one.
error-offer-needs-quantity = The offer needs a quantity, which the swap provider cannot request. Ask for an invoice.
error-offer-amount-fixed = The offer is for { $amount_sat }, and no other amount can be paid.
error-own-offer = That is this wallet's own offer. Give it to the payer instead.
error-offer-silent = The offer's owner gave no invoice ({ $detail }). Nothing was paid. Their wallet may be closed; try again later.
error-offer-wrong-invoice = The swap provider brought an invoice that cannot be trusted to pay this offer. Nothing was paid. Ask for an invoice or an address.
error-note-not-taken = Only a Lightning offer carries a note to its recipient. Pay without the note.
error-too-many-offers = A wallet answers at most { $max } offers at a time. Retire one first.

## Files and the proxy

error-file-too-large = The file is larger than the { $max_megabytes } MB that can be read.
error-file-not-text = Line { $line } is not UTF-8 or UTF-16 text. Save the file as CSV or text in UTF-8.
error-bad-line = Line { $line }: { $cause }
error-list-without-header = No line of the list names the columns address and amount_sat, or amount_btc.
error-list-empty = The list has no recipient.
error-list-too-long = A list can have { $max } recipients. Split this one.
error-list-paid = This list is in your activity on { $paid_at }, so it was not paid again.
error-invalid-proxy = The proxy must be the IP address and port of a SOCKS5 server, such as 127.0.0.1:9050.

error-wallet-unknown = No wallet here is called “{ $name }”.
error-wallet-name-taken = Another wallet is called “{ $name }” already.
error-wallet-name-invalid = Give the wallet a name of 1 to { $max_characters } characters.
error-too-many-wallets = You can have { $max } wallets. Delete one first.
error-wallet-not-empty = The wallet still holds money, a swap or an exit, so it was not deleted.
error-wrong-wallet-name = That is not this wallet's name, so nothing was deleted.
error-invalid-decimals = Decimals must be a whole number from 0 to 18.
error-file-unusable = The file could not be read or written. Check that it is there, and that the disk has space.
