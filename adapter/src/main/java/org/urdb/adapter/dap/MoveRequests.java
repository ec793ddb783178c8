package org.urdb.adapter.dap;

import com.google.gson.JsonObject;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.eclipse.lsp4j.debug.Source;
import org.urdb.adapter.session.DebugSession;
import org.urdb.adapter.session.Move;
import org.urdb.adapter.session.Places;
import org.urdb.adapter.session.Searches;
import org.urdb.adapter.session.UserBreakpoint;
import org.urdb.core.Change;
import org.urdb.core.DebugException;
import org.urdb.core.WatchMode;

/** The protocol's moves, and those that URDB adds. docs/protocol.md describes the latter. */
final class MoveRequests {
  record InThread(long threadId) {}

  record WatchArguments(
      long threadId, String expression, Integer frameId, String mode, String follow) {}

  record TextArguments(String text) {}

  record WatchAnswer(
      boolean found,
      String before,
      String after,
      String difference,
      String rebound,
      int evaluations,
      boolean exact,
      String description) {}

  record UndoArguments(Integer count) {}

  record LineArguments(long threadId, Source source, Integer line) {}

  record SeekArguments(long threadId, Double position) {}

  record Named(String name) {}

  record SaveArguments(String path) {}

  record Place(
      String name,
      String function,
      Source source,
      int line,
      boolean current,
      boolean present,
      long threadId,
      String thread,
      Long pass,
      double position) {}

  record TimelineAnswer(List<Place> marks, List<Place> stops, Place current, boolean inPast) {}

  private static final Map<String, Move> MOVES =
      Map.of(
          "next",
          Move.NEXT,
          "stepIn",
          Move.STEP,
          "stepOut",
          Move.FINISH,
          "stepBack",
          Move.REVERSE_NEXT,
          "reverseStepIn",
          Move.REVERSE_STEP,
          "reverseStepOut",
          Move.REVERSE_FINISH,
          "reverseContinue",
          Move.REVERSE_CONTINUE);

  private MoveRequests() {}

  static void addTo(
      Router router,
      Connection connection,
      DebugSession session,
      ClientStyle client,
      Mover mover,
      StackRequests stack) {
    MOVES.forEach(
        (command, move) ->
            router.act(
                command,
                InThread.class,
                arguments -> mover.go(session.move(move, arguments.threadId()))));
    router.on(
        "continue",
        JsonObject.class,
        none -> {
          mover.go(session.move(Move.CONTINUE));
          return Map.of("allThreadsContinued", true);
        });
    router.on(
        "reverseWatch",
        WatchArguments.class,
        arguments -> {
          Searches.Found found =
              session
                  .searches()
                  .reverseWatch(
                      Router.required(arguments.expression(), "expression"),
                      stack.frameOrInnermost(arguments.frameId(), arguments.threadId()),
                      modeOf(arguments.mode()),
                      QuestionRequests.followsObject(arguments.follow()));
          mover.go(found.trip());
          connection.say(found.words());
          Change change = found.change();
          return new WatchAnswer(
              change.moment().isPresent(),
              change.before(),
              change.after(),
              change.difference().isEmpty() ? null : change.difference(),
              change.rebound().isEmpty() ? null : change.rebound(),
              change.evaluations(),
              change.exact(),
              found.words());
        });
    router.act(
        "reverseTo",
        LineArguments.class,
        arguments -> {
          String path = Router.requiredPath(arguments.source());
          int line = client.lineFromClient(Router.required(arguments.line(), "line"));
          mover.go(
              session
                  .searches()
                  .reverseTo(
                      UserBreakpoint.Wish.at(client.pathFromClient(path).toString(), line),
                      arguments.threadId()));
        });
    router.act(
        "reverseOutput",
        TextArguments.class,
        arguments ->
            mover.go(
                session
                    .searches()
                    .reverseOutput(Router.required(arguments.text(), "text"), connection::say)));
    router.act(
        "seek",
        SeekArguments.class,
        arguments -> {
          double position = Router.required(arguments.position(), "position");
          if (!(position >= 0 && position <= 1)) {
            throw new DebugException(
                "position: expected a number from 0 to 1, not " + position + ".");
          }
          mover.go(session.searches().seek(position, arguments.threadId()));
        });
    router.act(
        "undo",
        UndoArguments.class,
        arguments ->
            mover.go(session.searches().undo(Objects.requireNonNullElse(arguments.count(), 1))));
    router.on(
        "checkpoint",
        Named.class,
        arguments ->
            new Named(session.checkpoint(Objects.requireNonNullElse(arguments.name(), "")).name()));
    router.act(
        "restore",
        Named.class,
        arguments ->
            mover.go(session.searches().restore(Router.required(arguments.name(), "name"))));
    router.on("timeline", JsonObject.class, none -> timeline(session, client));
    router.on(
        "saveSession",
        SaveArguments.class,
        arguments ->
            Map.of("description", session.save(Router.required(arguments.path(), "path"))));
  }

  private static WatchMode modeOf(String name) {
    return name == null
        ? WatchMode.AUTO
        : Stream.of(WatchMode.values())
            .filter(mode -> mode.name().equalsIgnoreCase(name))
            .findFirst()
            .orElseThrow(
                () ->
                    new DebugException("mode: '" + name + "' is not one of auto, exact, bisect."));
  }

  private static TimelineAnswer timeline(DebugSession session, ClientStyle client) {
    Places places = session.places();
    Function<Places.Place, Place> describe = place -> describe(place, places, client);
    List<Place> stops = places.visits().stream().map(describe).toList();
    return new TimelineAnswer(
        places.marks().stream().map(describe).toList(),
        stops,
        stops.stream().filter(Place::current).findFirst().orElse(null),
        session.isInPast());
  }

  private static Place describe(Places.Place place, Places places, ClientStyle client) {
    Places.Details details = places.detailsOf(place);
    return new Place(
        place.name(),
        place.frame().name(),
        place.frame().path().isEmpty() ? null : client.source(place.frame().path()),
        client.lineForClient(place.frame().line()),
        places.isHere(place),
        places.isPresent(place),
        details.thread(),
        details.threadName().isEmpty() ? null : details.threadName(),
        details.pass().isPresent() ? details.pass().getAsLong() : null,
        details.position());
  }
}
