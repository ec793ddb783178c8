# Calls that recurse or fail.
use strict;
use warnings;

sub fib {
    my ($n) = @_;
    return $n < 2 ? $n : fib( $n - 1 ) + fib( $n - 2 );
}

sub check {
    my ($n) = @_;
    die "odd\n" if $n % 2;
    return $n / 2;
}

my @results = fib(3);
for my $n ( 0 .. 3 ) {
    push @results, eval { check($n) } // 'failed';
}
