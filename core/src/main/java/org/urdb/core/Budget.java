package org.urdb.core;

import java.util.ArrayList;
import java.util.List;

/** One limit for all processes of a run. Any thread may use it. */
public final class Budget {
  private final long limit;
  private final long extraPerShare;
  private final List<Share> shares = new ArrayList<>();

  /** The limit grows by {@code extraPerShare} for each process after the first. */
  public Budget(long limit, long extraPerShare) {
    this.limit = limit;
    this.extraPerShare = extraPerShare;
  }

  public synchronized Share share() {
    Share share = new Share();
    shares.add(share);
    return share;
  }

  /** One process's part. */
  public final class Share implements AutoCloseable {
    private long used;

    /** Notes what it uses. It may have what the others leave, and always an equal part. */
    public long allowance(long nowUsed) {
      synchronized (Budget.this) {
        used = nowUsed;
        long whole = limit + extraPerShare * (shares.size() - 1);
        long others = shares.stream().mapToLong(each -> each.used).sum() - used;
        return Math.max(whole / Math.max(1, shares.size()), whole - others);
      }
    }

    @Override
    public void close() {
      synchronized (Budget.this) {
        shares.remove(this);
      }
    }
  }
}
