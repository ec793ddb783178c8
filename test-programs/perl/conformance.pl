use strict;
use warnings;
use List::Util qw(first sum);

my $state = 1;    # @first
our $phase = 0;    ## no critic (ProhibitPackageVars)

sub mix {
    my ($n) = @_;    # @first
    $state = ( $state * 31 + $n ) % 1_000_003;
    return sum( 1 .. 20_000 ) % 2 + $n;
}

sub fib {
    my ($n) = @_;    # @first
    if ( $n < 2 ) {
        return mix($n);
    }
    return fib( $n - 1 ) + fib( $n - 2 );
}

sub double {    ## no critic (RequireArgUnpacking)
    return 2 * $_[0];    # @first
}

sub by_mix {
    return mix($b) <=> $a;    # @first
}

sub squares {
    my $i = 0;    # @first
    return sub {
        my $n = $i++;    # @first
        return $n < 2 ? double($n) : undef;
    };
}

sub fail {
    my ($n) = @_;    # @first
    die "deep\n" if $n == 0;
    fail( $n - 1 );
    return mix($n);
}

sub forward {
    goto &double;    # @first
}

sub main {
    my $total = 0;    # @first
    for my $i ( 0 .. 2 ) {
        $total += mix( double($i) );
    }
    $phase = 1;
    $total += fib(4);
    my @ordered = sort by_mix 2, 1;
    $total += first {
        $_ > 1;    # @first @block
    } 0 .. 3;
    $phase = 2;
    my $next = squares();
    while ( defined( my $square = $next->() ) ) {
        $total += $square;
    }
    for ( 1 .. 2 ) { $total++; $total += forward($_) }    # @several
    if ( !eval { fail(2) } ) {
        $total += mix( $ordered[0] );
    }
    return print "$total $state\n";
}

main();
