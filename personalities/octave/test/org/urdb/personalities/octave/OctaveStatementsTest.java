package org.urdb.personalities.octave;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.urdb.personalities.Layouts;
import org.urdb.personalities.counting.Spans;

class OctaveStatementsTest {
  private static final String SAMPLE =
      """
      % A function file.
      function result = sample(grid)
        rows = [1, 2  % @stop
                3, 4]';
        text = ['it''s (', "%[\\""];  % @stop
        %{
        not = 'code';
        %}
        result = rows' + ...  % @stop
                 grid';
        if result  % @stop
          result = 0;  % @stop
        else
          # nothing
        end
      end
      """;

  private final Layouts layouts = new Layouts(OctaveStatements::in, SAMPLE, "%");

  @Test
  void findsTheStatementsWhateverTheCommentsHold() {
    layouts.checkComments();
  }

  @Test
  void aStatementHasTheLinesThatOctaveMayNumberItBy() {
    Spans spans =
        OctaveStatements.in(List.of("do", "[a, ...", " b] = deal(1, 2);", "until a", "end"));
    assertThat(spans.lines().stream().map(spans::at))
        .containsExactly(Set.of(1, 4), Set.of(2, 3), Set.of(2, 3));
  }

  @Test
  void readsAnyText() {
    layouts.checkDamage();
  }

  @Test
  void readsVeryLongLines() {
    layouts.checkLongLines();
  }
}
