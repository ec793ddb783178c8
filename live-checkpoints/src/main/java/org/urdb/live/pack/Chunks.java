package org.urdb.live.pack;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdException;
import com.github.luben.zstd.util.Native;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.urdb.agent.SessionFolder;
import org.urdb.agent.Threads;
import org.urdb.core.DebugException;

/** Compresses and unpacks chunks, with Zstandard. */
public final class Chunks {
  /** Writing is part of what a recording costs, so this is the quickest of the usual levels. */
  private static final int LEVEL = 1;

  private Chunks() {}

  /** The library is unpacked to a file for a moment. Once it is loaded, this costs nothing. */
  public static void loadLibrary() {
    if (Native.isLoaded()) {
      return;
    }
    System.setProperty("ZstdTempFolder", SessionFolder.parent().toString());
    try {
      Native.load();
    } catch (LinkageError failure) {
      throw new DebugException(
          "Cannot load the compression library by way of %s, which may be full. Set TMPDIR to another place."
              .formatted(SessionFolder.parent()),
          failure);
    }
  }

  /** Has another core do that. A failure is told when the library is needed. */
  public static void warmUp() {
    var unused =
        CompletableFuture.runAsync(Chunks::loadLibrary, work -> Threads.start("warm-up", work));
  }

  static byte[] compress(byte[] pages) {
    return Zstd.compress(pages, LEVEL);
  }

  /** Nothing if the bytes are not a whole chunk. */
  static Optional<byte[]> unpack(byte[] packed) {
    loadLibrary();
    byte[] pages = new byte[Layout.CHUNK];
    try {
      return Optional.of(pages).filter(any -> Zstd.decompress(pages, packed) == Layout.CHUNK);
    } catch (ZstdException garbled) {
      return Optional.empty();
    }
  }
}
