use strict;
use warnings;

sub add {
    my ( $sum, $n ) = @_;    # @inner
    return $sum + $n;
}

my $total = 0;
for my $n ( 1 .. 100 ) {
    $total = add( $total, $n );    # @body
}
print "$total\n";                  # @after
print "done\n";                    # @last
