package ararat.android

import org.junit.Assert.assertEquals
import org.junit.Assert.assertFalse
import org.junit.Assert.assertTrue
import org.junit.Test
import java.io.File

class KeyLossTest : PhoneTest() {
    private val secretFiles
        get() = File(context.noBackupFilesDir, "secrets").walk().filter { it.isFile }
            .associate { it.name to it.readBytes().toList() }

    @Test
    fun `M3 a Keystore that does not answer is never taken for no wallet`() {
        walletWith(52_000)
        val before = secretFiles
        restartProcess()
        keys.isAnswering = false
        with(launch()) {
            see("The keychain is not available")
            assertFalse(shows("Create a wallet"))
            capture("keychain")
            keys.isAnswering = true
            tap("Try again")
            see("52,000 sats")
        }
        assertEquals(before, secretFiles)
    }

    @Test
    fun `M4 the words replace a key that an update broke, with no StrongBox, and history is kept`() {
        val words = labelledWallet()
        keys.unreadable = keys.keys.keys.toSet()
        keys.strongBox = SoftwareKeys.StrongBox.ABSENT
        launch().tap("Use your recovery words")
        restore(words)
    }

    @Test
    fun `M5 a wallet whose key has gone says so, and takes only its own words`() {
        val words = labelledWallet()
        keys.keys.clear()
        with(launch()) {
            see("Part of this wallet is missing or damaged")
            assertFalse(shows("Create a wallet"))
            capture("key-missing")
            tap("Use your recovery words")
            tap("Sandbox")
            tap("Continue")
            see("Restore your wallet")
            capture("restore")
            type("Recovery words", "abandon ".repeat(11) + "about")
            tap("Restore")
            see("Copy technical details")
        }
        restore(words)
    }

    @Test
    fun `M4 a phone that can make no key at all is offered a passphrase`() {
        keys.isAnswering = false
        with(launch()) {
            tap("Create a wallet")
            tap("Sandbox")
            tap("Continue")
            tap("Continue without one")
            tap("Protect with a passphrase instead of the keychain")
            type("New passphrase", "apricot stones")
            type("Repeat the passphrase", "apricot stones")
            capture("passphrase")
            tap("Continue without one")
            see("No payments yet")
        }
        restartProcess()
        with(launch()) {
            type("Passphrase", "peach stones")
            tap("Unlock")
            see("The passphrase is wrong")
            capture("locked-passphrase")
            type("Passphrase", "apricot stones")
            tap("Unlock")
            see("No payments yet")
        }
    }

    /** A label is something that the words alone could not bring back. */
    private fun labelledWallet() = walletWith(52_000).also {
        app.setLabel(app.home().recent.single().id, "Birthday")
        restartProcess()
    }

    private fun restore(words: List<String>) {
        screen.type("Recovery words", words.joinToString(" "))
        assertTrue(screen.isSecure)
        screen.tap("Restore")
        screen.see("Birthday")
        restartProcess()
        launch().see("Birthday")
    }
}
