# What urdb doctor runs.
use strict;
use warnings;

my $number = $$;
print "$number\n";
