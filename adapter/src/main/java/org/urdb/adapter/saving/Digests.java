package org.urdb.adapter.saving;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.CRC32;
import org.urdb.agent.Sha256;

/** Tells whether a file is still what it was. */
final class Digests {
  private Digests() {}

  /** Quick enough for gigabytes of images. */
  static long checksum(Path file) throws IOException {
    CRC32 checksum = new CRC32();
    ByteBuffer block = ByteBuffer.allocateDirect(1 << 16);
    try (FileChannel content = FileChannel.open(file)) {
      while (content.read(block.clear()) >= 0) {
        checksum.update(block.flip());
      }
    }
    return checksum.getValue();
  }

  /** Empty if the file cannot be read. */
  static String sha256(Path file) {
    try {
      return Sha256.of(Files.readAllBytes(file));
    } catch (IOException unreadable) {
      return "";
    }
  }
}
