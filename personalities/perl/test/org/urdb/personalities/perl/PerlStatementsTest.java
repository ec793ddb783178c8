package org.urdb.personalities.perl;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Set;
import org.junit.jupiter.api.Test;
import org.urdb.personalities.Layouts;
import org.urdb.personalities.counting.Spans;

class PerlStatementsTest {
  private static final String SAMPLE =
      """
      #!/usr/bin/perl
      use strict;
      my %table = (    # @stop
          key => '# ; {',
      );
      print <<"END";    # @stop
      not('code');
      END

      =head1 Nor this;

      =cut

      sub twice { return 2 * $_[0]; }    # @stop
      sub half {
          my $last = $#{ $_[0] };    # @stop
          if ($last) {    # @stop
              return "}";    # @stop
          }
          else {
              # nothing
          }
      }
      __END__
      not('code');
      """;

  private final Layouts layouts = new Layouts(PerlStatements::in, SAMPLE, "#");

  @Test
  void findsTheStatementsWhateverTheCommentsHold() {
    layouts.checkComments();
  }

  @Test
  void aStatementHasAllItsLinesButThoseOfOthersInsideIt() {
    String text =
        """
        my $handler = sub {
            return $table{key}
              ->{other};
        };
        sub named {
        }
        my @kept = grep {
            $_ > 1
        } @all;
        """;
    Spans spans = PerlStatements.in(text.lines().toList());
    assertThat(spans.lines()).containsExactly(1, 2, 3, 4, 7, 8, 9);
    assertThat(spans.lines().stream().map(spans::at))
        .containsExactly(
            Set.of(1, 4),
            Set.of(2, 3),
            Set.of(2, 3),
            Set.of(1, 4),
            Set.of(7, 8, 9),
            Set.of(8),
            Set.of(7, 8, 9));
  }

  @Test
  void theLineThatEndsAStatementBelongsToIt() {
    String text = "return sub {\n    f();\n};\ng();";
    assertThat(PerlStatements.in(text.lines().toList()).at(3)).containsExactlyInAnyOrder(1, 3);
  }

  @Test
  void ofALongTableOnlyTheEndsAreKept() {
    String text =
        "my %table = (\n" + "key => $other{key},\n".repeat(100) + "key => 1,\n".repeat(100) + ");";
    assertThat(PerlStatements.in(text.lines().toList()).at(150)).hasSize(16).contains(1, 101);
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
