package org.urdb.personalities.matlab;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.urdb.agent.View;
import org.urdb.core.Moment;
import org.urdb.personalities.matlab.CallStack.Site;
import org.urdb.personalities.matlab.Entry.Kind;
import org.urdb.personalities.prompt.Prompt;

/** Adds to the tape each pause at which the user could stand. */
final class Recorder {
  final Tape tape = new Tape();
  final Code code;
  private final Stepper stepper;
  private final Workspaces workspaces;
  private final CallStack stack;
  private Moment moment = Moment.startOf(0);
  private Duration time = Duration.ZERO;

  Recorder(Code code, Stepper stepper, Workspaces workspaces) {
    this.code = code;
    this.stepper = stepper;
    this.workspaces = workspaces;
    stack = new CallStack(code::makesStops);
  }

  /** Returns false if MATLAB has ended instead. */
  boolean recordNext() {
    long began = System.nanoTime();
    try {
      if (tape.isEmpty()) {
        stepper.start();
      } else if (tape.get(tape.last()).kind().endsProgram()) {
        stepper.finish();
      } else {
        stepper.step();
      }
      Optional<Kind> kind = kindOfPause();
      while (kind.isEmpty()) {
        stepper.step();
        kind = kindOfPause();
      }
      // As after a syntax error, there is nothing to go back to.
      if (tape.isEmpty() && stepper.sites().isEmpty()) {
        stepper.finish();
      }
      record(kind.get(), began);
      return true;
    } catch (Prompt.Ended ended) {
      stepper.show(ended.printed);
      return false;
    }
  }

  private Optional<Kind> kindOfPause() {
    CallStack.Pause pause = stack.moveTo(stepper.sites());
    if (stepper.error().isPresent()) {
      return Optional.of(Kind.FATAL);
    }
    return switch (pause) {
      case FIRST_STOP_OF_CALL -> Optional.of(Kind.FIRST_STOP_OF_CALL);
      case STOP -> Optional.of(Kind.STOP);
      case RETURN -> Optional.of(Kind.RETURN);
      case END -> Optional.of(Kind.EXIT);
      case OTHER -> callToUs(stepper.sites().get(0));
    };
  }

  /** Our functions of these names stand in for MATLAB's, so that stepping finds the calls. */
  private Optional<Kind> callToUs(Site site) {
    return switch (code.isOurs(site) && site.line() > 0 ? site.name() : "") {
      case "keyboard" -> Optional.of(Kind.ASKED);
      case "exit", "quit" -> Optional.of(Kind.EXIT);
      default -> Optional.empty();
    };
  }

  private void record(Kind kind, long began) {
    List<Entry.Frame> frames = frames(kind);
    workspaces.keep(tape.last() + 1, frames);
    moment =
        kind.isStop()
            ? new Moment(moment.tick() + 1, 1, 0)
            : new Moment(moment.tick(), moment.stop(), moment.after() + 1);
    time = time.plusNanos(System.nanoTime() - began);
    tape.add(
        new Entry(
            kind,
            moment,
            frames,
            kind == Kind.RETURN ? stack.returned() : 0,
            stepper.error().map(error -> failureOf(error, frames)),
            time,
            workspaces.bytes()));
  }

  private List<Entry.Frame> frames(Kind kind) {
    List<Site> sites = stepper.sites();
    if (stack.calls().isEmpty() || (kind == Kind.EXIT && sites.size() == 1)) {
      Path program = code.files.program();
      int line =
          sites.size() == 1 ? Math.abs(sites.get(0).line()) : code.outline(program).lines().size();
      return List.of(new Entry.Frame(0, "<end of program>", program.toString(), line, 0, false));
    }
    return stack.calls().stream().map(this::frameOf).toList();
  }

  private Entry.Frame frameOf(CallStack.Call call) {
    Site site = call.site();
    return new Entry.Frame(
        call.id(),
        site.name(),
        site.file().toString(),
        Math.abs(site.line()),
        call.height(),
        code.isScript(site));
  }

  private static View.Failure failureOf(Stepper.Uncaught error, List<Entry.Frame> frames) {
    return new View.Failure(
        error.identifier().isEmpty() ? "error" : error.identifier(),
        error.message(),
        frames.stream()
            .map(
                each ->
                    "\n    in %s at %s line %d".formatted(each.name(), each.path(), each.line()))
            .collect(Collectors.joining("", "error: " + error.message(), "")));
  }

  /** Runs statements in a frame of the present, and records the present again. */
  CommandLine.Answer edit(String statements, Entry.Frame frame) {
    CommandLine.Answer answer = stepper.undisturbed(() -> workspaces.runIn(frame, statements));
    workspaces.forget(tape.last(), tape.last() + 1);
    workspaces.keep(tape.last(), tape.get(tape.last()).frames());
    return answer;
  }

  void forgetBefore(long index) {
    workspaces.forget(tape.first(), index);
    tape.forgetBefore(index);
  }
}
