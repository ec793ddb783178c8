use strict;
use warnings;

sub twice {
    return 2 * $_[0];    # @inside
}

sub pair {
    return ( [ 1, 2 ], 'right' );
}

my $total = twice(1) + twice( twice(5) );    # @both
my @pair  = pair();                          # @parts
print "$total\n";
