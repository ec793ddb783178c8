package org.urdb.core;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** A part of the past, cut at checkpoints into stretches that are replayed side by side. */
public final class Stretches {
  /** Its replays are for the thread that it is given to. */
  public record Stretch(int number, Replays replays, Moment start, Moment end, boolean isLast) {
    public Replay open() {
      return replays.open(start);
    }
  }

  /** With this many, the cores finish at nearly the same time. */
  private static final int WANTED = 32;

  private static final Duration SHORTEST = Duration.ofMillis(30);

  /** Each has a copy of the program, which may take as much memory as the program. */
  private static final int MOST_AT_ONCE = 4;

  private static final long POLL_MILLIS = 20;

  private final Past past;
  private final List<Moment> bounds;

  private Stretches(Past past, List<Moment> bounds) {
    this.past = past;
    this.bounds = bounds;
  }

  static Stretches between(Past past, Moment from, Moment to) {
    List<Snapshot.Kept<Checkpoint>> inside =
        past.checkpoints.all().stream()
            .filter(
                each ->
                    past.engine.replaysFreely()
                        && from.isBefore(each.moment())
                        && each.moment().isBefore(to))
            .toList();
    List<Moment> bounds = new ArrayList<>(List.of(from));
    long whole =
        inside.isEmpty() ? 0 : inside.get(inside.size() - 1).nanos() - inside.get(0).nanos();
    long next = 0;
    for (Snapshot.Kept<Checkpoint> each : inside) {
      if (each.nanos() >= next) {
        bounds.add(each.moment());
        next = each.nanos() + Math.max(SHORTEST.toNanos(), whole / WANTED);
      }
    }
    bounds.add(to);
    return new Stretches(past, bounds);
  }

  public int count() {
    return bounds.size() - 1;
  }

  private Stretch stretch(int number, Past replayer) {
    return new Stretch(
        number,
        new Replays(replayer, null),
        bounds.get(number),
        bounds.get(number + 1),
        number == count() - 1);
  }

  /**
   * Has other threads do {@code work} on each stretch. What they find comes to this thread in the
   * order of the timeline, until that has {@code enough}.
   */
  public <T> void run(
      BiConsumer<Stretch, Consumer<T>> work, Consumer<T> found, BooleanSupplier enough) {
    if (count() == 1) {
      work.accept(stretch(0, past), found);
      return;
    }
    Worker host = new Worker(past.host);
    ExecutorService threads =
        Executors.newFixedThreadPool(
            Math.min(MOST_AT_ONCE, Runtime.getRuntime().availableProcessors()));
    List<CompletableFuture<Void>> jobs = new ArrayList<>();
    List<BlockingQueue<Optional<T>>> findings = new ArrayList<>();
    for (int number = 0; number < count(); number++) {
      Stretch stretch = stretch(number, past.sharedWith(host));
      BlockingQueue<Optional<T>> queue = new LinkedBlockingQueue<>();
      findings.add(queue);
      Runnable job =
          () -> {
            if (!host.interrupted()) {
              work.accept(stretch, each -> queue.add(Optional.of(each)));
            }
          };
      jobs.add(
          CompletableFuture.runAsync(job, threads)
              .whenComplete((none, thrown) -> queue.add(Optional.empty())));
    }
    try {
      for (int number = 0;
          number < count() && drain(findings.get(number), number, found, enough);
          number++) {
        jobs.get(number).join();
      }
    } catch (CompletionException failure) {
      throw failure.getCause() instanceof RuntimeException cause ? cause : failure;
    } finally {
      host.isCalledOff = true;
      jobs.forEach(job -> job.exceptionally(any -> null).join());
      threads.shutdown();
    }
  }

  /** Returns false if it has had enough before the stretch is over. */
  private <T> boolean drain(
      BlockingQueue<Optional<T>> queue, int number, Consumer<T> found, BooleanSupplier enough) {
    try {
      while (!enough.getAsBoolean()) {
        past.host.progress((double) number / count());
        if (past.host.interrupted()) {
          throw new Cancelled();
        }
        Optional<T> next = queue.poll(POLL_MILLIS, TimeUnit.MILLISECONDS);
        if (Optional.empty().equals(next)) {
          return true;
        }
        Optional.ofNullable(next).flatMap(each -> each).ifPresent(found);
      }
      return false;
    } catch (InterruptedException ending) {
      throw new Cancelled();
    }
  }

  /** The debug session is not to be called from these threads. */
  private static final class Worker implements Host {
    private final Host host;
    private volatile boolean isCalledOff;

    Worker(Host host) {
      this.host = host;
    }

    @Override
    public boolean holds(Breakpoint breakpoint, Execution execution) {
      return host.holds(breakpoint, execution);
    }

    @Override
    public void log(Breakpoint breakpoint, Execution execution) {}

    @Override
    public void notice(String message) {
      host.notice(message);
    }

    @Override
    public void progress(double place) {}

    @Override
    public boolean interrupted() {
      return isCalledOff;
    }

    @Override
    public boolean hasNewStops() {
      return false;
    }

    @Override
    public Stops takeNewStops() {
      return Stops.only(List.of());
    }
  }
}
