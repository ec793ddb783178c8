use strict;
use warnings;

sub add {
    return $_[0] + $_[1];    # @inner
}

my $total = 0;
for my $n ( 1 .. 100 ) {
    $total = add( $total, $n );    # @body
}
print "$total\n";                  # @after
print "done\n";                    # @last
