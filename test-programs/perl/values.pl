use strict;
use warnings;
use feature 'fc';
use FindBin qw($Bin);
use lib "$Bin/lib";

our @queue = ( 1, 'two', undef );    ## no critic (ProhibitPackageVars)
my @many = 0 .. ( $ARGV[0] // 9 );
my %ages = ( 'two words' => 2, plain => "tab\t\$" );
my $ring = { name => 'ring' };
$ring->{self} = $ring;

sub Rude::TIESCALAR { return bless {}, 'Rude' }
sub Rude::FETCH     { print 'noise'; die "no value\n" }
tie my $rude, 'Rude';    ## no critic (ProhibitTies)

=pod

my $not = 'code';    # @pod

=cut

require Counter;    # @require
my $counter = Counter->new;
my $visits  = 0;
while ( my ($key) = each %ages ) {
    $visits++;    # @visit
}
$counter->add(4);    # @call
my $fits = eval { $counter->add(7) };
$DB::single = 1;
print "$visits $counter->{count} $ages{plain}\n";    # @asked

END {
    $visits = 0;    # @finally
}
