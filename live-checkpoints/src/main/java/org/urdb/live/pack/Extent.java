package org.urdb.live.pack;

/** Bytes in a pack. They begin with a page. */
public record Extent(long firstPage, long size) {
  public long pages() {
    return (size + Layout.PAGE - 1) / Layout.PAGE;
  }
}
