# Tells Perl.java about this perl: its path, version and kind, and then its library folders.
use strict;
use warnings;

use B      ();
use Config qw(%Config);

my %added = map { $_ => 1 } split /:/, $ENV{PERL5LIB} // $ENV{PERLLIB} // q{};
print join "\0", $^X, sprintf( '%vd', $^V ), $Config{usemultiplicity} ? 'multiplicity' : 'single',
  grep { m{\A/} && !$added{$_} } @INC;
