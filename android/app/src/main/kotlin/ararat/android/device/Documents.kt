package ararat.android.device

import android.content.ContentResolver
import android.content.Context
import android.net.Uri
import android.provider.OpenableColumns
import ararat.app.App
import ararat.app.AppException
import java.io.File
import java.io.IOException
import java.nio.channels.Channels

const val BINARY = "application/octet-stream"
const val UNUSABLE_FILE = "error-file-unusable"

/** More than any backup, so that the wallet's own limit is the one that speaks. */
private const val MOST_BYTES_COPIED = 600_000_000L

/** A failure of the phone's, in the shape of the wallet's own. [id] names its message. */
fun App.failed(id: String, cause: Exception) = AppException.Failed("platform", text(id, emptyMap()), "$cause")

/** Documents are served by other apps, which fail with whatever exception they like. */
inline fun <T> App.withDocuments(message: String = "error-backup-unavailable", work: () -> T): T = try {
    work()
} catch (failure: AppException) {
    throw failure
} catch (failure: Exception) {
    throw failed(message, failure)
}

/** Null if the document is gone. */
fun ContentResolver.nameOf(document: Uri): String? = try {
    query(document, arrayOf(OpenableColumns.DISPLAY_NAME), null, null)?.use {
        if (it.moveToFirst()) it.getString(0) else null
    }
} catch (_: IllegalArgumentException) {
    null
}

fun ContentResolver.write(document: Uri, bytes: ByteArray) {
    val stream = openOutputStream(document, "wt") ?: throw IOException("the document's app has stopped")
    stream.use { it.write(bytes) }
}

class PickedBackup(val name: String, val bytes: ByteArray)

fun App.readBackup(context: Context, document: Uri): PickedBackup = withDocuments {
    PickedBackup(context.contentResolver.nameOf(document).orEmpty(), withCopy(context, document, ::readBackupFile))
}

/** A list of recipients, or labels. */
fun App.readDocument(context: Context, document: Uri): ByteArray =
    withDocuments(UNUSABLE_FILE) { withCopy(context, document, ::readFile) }

/** The wallet checks a file by its path, which a document lacks, so it is given a copy. */
private fun withCopy(context: Context, document: Uri, read: (String) -> ByteArray): ByteArray {
    val resolver = context.contentResolver
    val copy = File.createTempFile("picked", null, context.cacheDir)
    try {
        val stream = resolver.openInputStream(document) ?: throw IOException("the document's app has stopped")
        Channels.newChannel(stream).use { source ->
            copy.outputStream().use { it.channel.transferFrom(source, 0, MOST_BYTES_COPIED) }
        }
        return read(copy.path)
    } finally {
        copy.delete()
    }
}
