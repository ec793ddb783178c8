# Every shape of loop and jump.
use strict;
use warnings;

our $state = 0;    ## no critic (ProhibitPackageVars)

sub twice {
    my ($n) = @_;
    $state++;
    return 2 * $n;
}

sub loops {
    my $n = 0;
    while (1) {
        $n++;
        last if $n == 3;
        $state += $n;
    }
    while ( $n > 0 ) {
        $n--;
        next if $n % 2;
        $state++;
    }
    continue {
        $state += 10;
    }
    do {
        $state += ++$n;
    } while ( $n < 2 );
    for ( my $i = 0 ; $i < 2 ; $i++ ) {
        $state += $i + 1;
    }
  OUTER: for my $i ( 0 .. 2 ) {
        for my $j ( 0 .. 2 ) {
            next OUTER if $j > $i;
            last OUTER if $i == 2;
            $state += 3;
        }
    }
    $state += $_ for 1 .. 3;
    for my $i ( 1 .. 2 ) { $state += $i }
    $n++ while $n < 5;
    return;
}

sub choose {
    my ($n) = @_;    # @saved
    if ( $n == 0 ) {
        $state += 1;
    }
    elsif ( $n == 1 ) {
        return twice($n);
    }
    else {
        goto &twice;
    }
    return;
}

sub again {
    my $n = 0;
    {
        $n++;
        redo if $n < 2;
    }
  BACK:
    $state += $n;
    goto BACK if ++$n < 4;
    return;
}

loops();
for my $n ( 0 .. 2 ) {
    choose($n);
}
again();
my $fine = eval {
    $state++;
    die "stop\n";
};
my @sorted = sort {    ## no critic (RequireSimpleSortBlock)
    $state++;
    $a <=> $b
} 3, 1, 2;
my @doubled = map {    ## no critic (ProhibitComplexMappings)
    $state++;
    twice($_)
} @sorted;
$state += 1; $state += 2;    # @several
print "$state\n";
