use strict;
use warnings;

sub twice {
    my ($n) = @_;    # @inside
    return 2 * $n;
}

sub pair {
    return ( [ 1, 2 ], 'right' );
}

my $total = twice(1) + twice( twice(5) );    # @both
my @pair  = pair();                          # @parts
print "$total\n";
