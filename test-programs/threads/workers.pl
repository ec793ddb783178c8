# Each of Perl's threads has an interpreter of its own, which makes no stops.
use strict;
use warnings;
use threads;
use threads::shared;

my $done : shared = 0;    # @begin
my $total = 0;
for my $amount ( 1 .. 3 ) {
    my $thread = threads->create( sub { $done = $amount; return 2 * $amount } );
    while ( $done != $amount ) { next }
    $total += $thread->join;    # @note
}
print "$total\n";
