### Plain labels that every app draws.

app-name = Ararat
app-tagline = Bitcoin that is instant, and yours.

## Anywhere

back = Back
cancel = Cancel
close = Close
continue = Continue
done = Done
save = Save
saved = Saved
edit = Edit
copy = Copy
copied = Copied
paste = Paste
share = Share
scan = Scan
retry = Try again
later = Later
loading = Loading…
load-more = Show more
details = Details
copy-details = Copy technical details
refresh = Refresh
on = On
off = Off
amount = Amount
fee = Fee
total = Total
label = Label
date = Date
status = Status
unit = Unit
passphrase = Passphrase

nav-home = Home
nav-send = Send
nav-receive = Receive
nav-activity = Activity
nav-coins = Coins
nav-contacts = Contacts
nav-settings = Settings

## First run

welcome-title = Welcome to Ararat
welcome-body = Only you hold this wallet's keys. Nobody can reset your access, so you will keep 12 recovery words.
welcome-create = Create a wallet
welcome-restore = Restore a wallet
network-title = Choose a network
network-body = No server is contacted until you continue.
server-operator = Arkade server
server-explorer = Block explorer (Esplora)
server-spare-explorers = Spare block explorers, one on each line
server-spare-note = Asked in turn when the first one fails, as an emergency exit may need.
server-lightning-title = Lightning and names
server-solvers = Swap providers (solvers), one on each line
server-solvers-note = Each is a URL, a nostr: address or a signed card. They see what you pay, but get your money only by completing the payment.
server-registry = List of more providers (optional)
server-boltz = Boltz API server (optional)
server-boltz-note = One more swap provider, and the only kind that carries Lightning offers and chain swaps into the wallet. It sees what you pay and receive through it.
server-boltz-restore-note = If this wallet used one, give it here, so that money left in its swaps is found.
server-dns = DNS resolver for names (optional)
server-dns-note = A DNS-over-HTTPS URL. It sees the names that you pay; the wallet checks its answers.
creating = Creating your wallet…
passphrase-title = Choose a passphrase
passphrase-body = It protects the wallet on this device. If you forget it, your recovery words set a new one.
passphrase-use = Protect with a passphrase instead of the keychain
passphrase-current = Current passphrase
passphrase-new = New passphrase
passphrase-repeat = Repeat the passphrase
passphrase-mismatch = The passphrases differ.
restore-title = Restore your wallet
restore-body = Enter your recovery words in order, or a private key.
restore-words = Recovery words
restore-recovery-passphrase = Recovery passphrase (only if you set one)
restore-action = Restore
restore-file = Backup file (optional)
restore-file-note = The words alone find your money through the server, without your labels, requests or settings. A backup file brings those back too, and works even if the server is gone.
restore-file-choose = Choose a backup file
restore-file-remove = Use the words alone
restoring = Restoring your wallet…

## Backup

backup-title = Back up your wallet
backup-body = Your recovery words are the only way back to your money if this device is lost. Write them on paper, where nobody is watching.
backup-show = Show the words
backup-words-title = Your recovery words
backup-written = I have written them down
backup-quiz-title = Check your backup
backup-quiz-body = Pick each word from your paper.
backup-confirm = Confirm
backup-done = Your backup is correct.

## Lock

unlock-title = Ararat is locked
unlock-body = Unlock to see your wallet.
unlock-action = Unlock
unlock-forgot = Forgot it? Use your recovery words
unlock-reason = Confirm that it is you
lock-now = Lock now
keychain-title = The keychain is not available
keys-missing-title = Part of this wallet is missing or damaged
unreadable-title = The wallet cannot be opened

## Home

home-balance = Balance
home-hide = Hide amounts
home-show = Show amounts
home-recent = Recent activity
home-see-all = See all
home-empty-title = No payments yet
home-empty-body = Receive some bitcoin to get started.

## Receive

receive-title = Receive
receive-amount = Amount (optional)
receive-label = Label (optional; the payer sees it)
receive-create = Create request
receive-new = New request
receive-copy = Copy request
receive-parts = Other ways to pay
receive-cancel = Cancel request
receive-adding-invoice = Adding Lightning…
requests-title = Requests
requests-empty = Requests that you make appear here.
assign-title = Match payments to requests
assign-body = These payments could belong to more than one request. The money is yours either way.
assign-choose = Choose a request
assign-none = None of them
chain-swap-title = Receive by a chain swap
chain-swap-body = The request gets a Bitcoin address for one payment. A provider turns that payment into money that you can spend after one confirmation, for a fee. You see the fee before you share the request.
chain-swap-floor = Least to accept (optional)
chain-swap-floor-note = If the payer sends too little, the swap goes ahead only if you get at least this. Otherwise the bitcoin arrives as an ordinary deposit.

## Reusable offers

offers-title = Reusable offers
offers-body = One Lightning code (BOLT 12) that anyone can pay, any number of times, while the wallet runs.
offers-empty = Offers that you make appear here.
offers-new = New offer
offers-description = Description (optional; payers see it)
offers-expiry = Expires after
offers-create = Create offer
offers-creating = Creating the offer…
offers-copy = Copy offer
offers-retire = Retire offer
offers-retire-confirm = Retire this offer? Nobody can pay it again. Its payments stay in Activity.

## Send

send-title = Send
send-to = To
send-placeholder = Address, invoice, offer, name@domain or contact
send-label = Label (optional; only you see it)
send-note = Note (optional; the recipient sees it)
send-max = Max
send-max-chosen = Everything available, less the fee
send-choose-coins = Choose coins
send-any-coins = Let the wallet choose
send-review = Review
send-another = Send another
send-share-proof = Share proof
withdraw-action = Withdraw to this wallet
withdraw-amount = Amount (empty takes the most)
withdrawing = Asking for the money…
review-title = Review payment
review-arrival = Arrives
review-routes = How to send it
scan-title = Scan a QR code
scan-image = Read a QR image
reclaim-title = Take back a deposit
reclaim-body = This deposit missed its time to join your balance. Send it to a Bitcoin address of yours; the server is not needed.

## Contacts

contacts-title = Contacts
contacts-empty = Save the people that you pay often, and pick them when you send.
contacts-search = Search names or addresses
contacts-no-match = No contact matches.
contacts-add = Add a contact
contacts-edit = Edit contact
contacts-name = Name
contacts-addresses = Addresses, one on each line
contacts-addresses-note = A name@domain, a Lightning offer, an LNURL, or an Arkade or Bitcoin address. The first is the one that you pay.
contacts-pay = Pay
contacts-remove = Remove contact
contacts-remove-confirm = Remove this contact? Your payments stay in Activity.
contacts-save-recipient = Save as a contact

## Activity

activity-title = Activity
activity-search = Search labels, addresses or amounts
activity-filter = Filter
activity-empty = Your payments will appear here.
activity-no-match = No payment matches.
activity-details-title = Payment
activity-add-label = Add a label

## Coins

coins-title = Coins
coins-empty = You have no coins yet.
coins-timeline = When each coin renews and expires
coins-legend-renews = Renews
coins-legend-expires = Expires
coins-renew-now = Renew now
coins-renew-selected = Renew selected
coins-send-selected = Send selected
coins-select = Select
renew-title = Renew coins
renew-confirm = Renew
renewing = Renewing…

## Settings

settings-title = Settings
settings-display = Display
settings-unit = Bitcoin unit
settings-currency = Currency
settings-currency-note = Prices come from your block explorer. When this is off, none is requested.
settings-language = Language
settings-theme = Theme
theme-system = System
theme-light = Light
theme-dark = Dark
settings-security = Security
settings-lock = App lock
settings-lock-note = Locking hides the wallet and blocks spending. Renewal goes on.
settings-lock-set = Set a passphrase
settings-lock-change = Change the passphrase
settings-lock-remove = Turn the lock off
settings-lock-device = Lock with biometrics
settings-auto-lock = Lock when idle for
settings-words = Recovery words
settings-backed-up = Backed up
settings-not-backed-up = Not backed up yet
settings-renewal = Renewal
settings-auto-renew = Renew automatically
settings-auto-deposit = Add deposits to the balance automatically
settings-renew-before = Renew this long before expiry
settings-fee-limit = Most to pay without asking
settings-background = Background work
settings-network = Network
settings-servers = Servers
settings-diagnostics = Diagnostics
settings-diagnostics-note = Safe to share: it holds no keys, addresses or amounts.
settings-about = About
settings-version = Version

## Money left in swaps

recovery-title = Money left in swaps
recovery-body = Asks your Boltz API server for this wallet's swaps, and checks which still hold money. Looking changes nothing.
recovery-searching = Searching for swaps…

## Emergency exit

exit-title = Emergency exit
exit-send-instead = Send to a Bitcoin address
exit-begin = Plan an emergency exit
exit-no-coins = There are no coins to move.
exit-destination = Your Bitcoin address
exit-destination-body = Where should the money go? Use an address from another wallet of yours that will still be yours in a few weeks.
exit-plan-title = Review the exit
exit-coins = Coins to move
exit-fee-rate = Fee rate (sat/vB)
exit-fee-rate-note = The wallet starts at this rate, and raises it if a step stalls.
exit-recalculate = Update the plan
exit-progress = Progress
exit-cancel = Cancel the exit
exit-cancel-coin = Keep this coin
fee-money-title = Fee money
fee-money-body = An emergency exit pays its network fees with ordinary on-chain bitcoin, kept apart from your balance. Your recovery words restore it, and you can withdraw what is left.
fee-money-withdraw = Withdraw fee money

## Delegate

delegate-title = Renewal while closed
delegate-body = A service renews for you while the app is closed. It cannot spend your money.
delegate-why = Coins must be renewed before they expire. Without a service, open the wallet every few days. No service is contacted until you choose one.
delegate-url = Service URL
delegate-review = See its fee
delegate-confirm = Use this service
delegate-skip = Continue without one
delegate-remove = Stop using it

## Backup file

backup-file-title = Backup file
backup-file-body = Your words bring your money back only while the server answers. This file also holds what an emergency exit needs, and your labels, requests and renewal settings. Only your words can open it. Keep it on another device.
backup-file-save = Save a copy now
backup-file-folder = Folder
backup-file-choose-folder = Keep it up to date in a folder
backup-file-clear-folder = Stop updating it

## Assets

assets-title = Assets
assets-see-all = All assets
assets-empty = Assets that you issue or receive appear here.
assets-request = Request an asset
assets-id = Asset ID
assets-to-hint = An Arkade address, or a request for this asset
assets-all = All that you can spend
assets-issue = Issue an asset
assets-name = Name
assets-ticker = Ticker
assets-decimals = Decimals (0 to 18)
assets-icon = Icon URL (optional; for other wallets)
assets-reissuable = Allow issuing more later
assets-control = Control asset ID (empty makes a new one)

## Your data

data-title = Your data
data-body = Exports are not encrypted. They show your payments to whoever reads them.
data-export-history = Export history (CSV)
data-export-labels = Export labels (BIP 329)
data-import-labels = Import labels
data-import-note = A BIP 329 file of up to 32 MB.
data-replace-labels = Replace labels that I already have
data-saved = The file was saved.
list-title = Pay a list
list-body = Choose a CSV file with the columns address and amount_sat: up to 200 recipients and 1 MB. You review it once, and everyone is paid or nobody is.
list-choose = Choose a CSV file
proxy-title = Tor or another proxy
proxy-address = SOCKS5 proxy (optional)
proxy-note = Such as 127.0.0.1:9050 for Tor. Every connection of every wallet goes through it. While it is down, they are offline.

## Several wallets

wallets-title = Wallets
wallets-body = Each has its own words, network and lock. All of them are kept renewed.
wallets-this = Wallet
wallets-other = Choose another wallet
wallets-add = Add a wallet
wallets-name = Name
wallets-rename = Rename this wallet
wallets-delete = Delete this wallet
wallets-checking = Checking what it holds…
