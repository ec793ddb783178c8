use strict;
use warnings;

my $ROUNDS       = 10_000;
my $SPOILT_ROUND = -1;       # @version

sub mix {
    my ( $total, $i ) = @_;
    return ( $total * 31 + $i ) % 1_000_003;
}

sub run {
    my ( $count, $account ) = @_;
    my $total = 0;
    for my $turn ( 0 .. $ROUNDS - 1 ) {
        for my $i ( 0 .. $count / $ROUNDS - 1 ) {
            $total = mix( $total, $i );
        }
        $total += $turn == $SPOILT_ROUND ? 1 : 0;          # @round
        $account->{phase} = int( 2 * $turn / $ROUNDS );    # @change
    }
    return $total;                                         # @end
}

run( $ARGV[0], { phase => 0 } );
