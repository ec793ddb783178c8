# Puts the program under the tracer: perl -I FOLDER -mUrdb PROGRAM ARGS.
package Urdb;

use strict;
use warnings;

use UrdbTracer ();

# Perl's own folders come last, and PERL5LIB may lead to another module of this name.
BEGIN { local @INC = reverse @INC; require B }

# Only ops that are compiled after this are the tracer's, and the helper's loops must be too.
BEGIN { UrdbTracer::ask( start => ${ B::main_cv() } ) }

use UrdbFollow   ();
use UrdbFrames   ();
use UrdbRequests ();
use UrdbScope    ();
use UrdbTests    ();
use UrdbWatch    ();

# The bits of $^P, which perl -d sets, for a hook at each statement and none optimised away.
my $DEBUG_EACH_STATEMENT = 0x02 | 0x04;

my ( $has_died, $last_error );

my %SERVICES = (
    describe => \&describe,
    ending   => \&ending,
    holds    => sub { UrdbWatch::holds( $_[0] ) ? 1 : 0 },
    inspect  => \&inspect,
    judge    => \&UrdbTests::has_failed,
);

# Every call from the tracer comes here, and leaves perl's special variables as they were.
sub serve {
    my ( $service, @arguments ) = @_;
    local $UrdbScope::PROGRAM_ERROR = $@;
    local ( $@, $^P, $^W ) = ( q{}, 0, 0 );
    local @SIG{qw(__DIE__ __WARN__)} = ( 'DEFAULT', sub { } );
    UrdbTracer::reply( eval { $SERVICES{$service}->(@arguments) } // q{} );
    return;
}

sub inspect {
    my ( $request, $subject ) = @_;
    my $error = !$subject ? undef : $subject eq 'test' ? UrdbTests::failure() : $last_error;
    return UrdbRequests::answer( $request, $error );
}

sub describe {
    my ( $routine, $statement ) = @_;
    if ( $routine == ${ B::main_cv() } ) {
        UrdbTracer::ask( 'end-at' => ${ B::main_root() } );

        # Relative paths are resolved before the program can change its folder.
        UrdbFrames::stopping_path($_) for grep { defined && !ref } values %INC;
        tell_if_hidden();
    }
    my $name = UrdbFrames::name_of($routine);
    my $path = UrdbFrames::stopping_path( UrdbFrames::at( COP => $statement )->file );
    return $path && $name !~ /::BEGIN\z/ || $name eq $UrdbTests::JUDGE ? "$name\0$path" : q{};
}

sub tell_if_hidden {
    my ($first) = grep { $_ } map { UrdbFrames::real_path("$_/B.pm") } grep { !ref } @INC;
    return if !$first || $first eq UrdbFrames::real_path( $INC{'B.pm'} );
    print {*STDERR} "URDB needs Perl's own module B, so the program cannot load $first.\n";
    return;
}

# The program's variables are still there now, but its END blocks have yet to make their stops.
sub ending {
    my $blocks = B::end_av();
    my @blocks = $blocks->can('ARRAY') ? $blocks->ARRAY : ();
    finish() if !grep { UrdbFrames::stopping_path( $_->FILE ) } @blocks;
    return q{};
}

sub finish {
    flush_output();
    UrdbTracer::ask('exit');
    UrdbTracer::ask('detach');
    return;
}

sub flush_output {
    ## no critic (ProhibitOneArgSelect): STDOUT->flush would load IO::File into the program
    my $selected = select STDOUT;
    { local $| = 1 }
    select $selected;
    return;
}

# Whether the error gets as far as the program's own code before an eval catches it.
sub reaches_own_code {
    for ( my $level = 1 ; my ( undef, $file, undef, $name ) = caller $level ; $level++ ) {
        return 1 if UrdbFrames::stopping_path($file);
        return 0 if $name eq '(eval)';
    }
    return 0;
}

sub on_die {
    my ($error) = @_;
    my $is_uncaught = defined $^S && !$^S;
    return if $has_died;
    local ( $!, $? ) = ( $! + 0, $? + 0 );
    $last_error = $error;
    UrdbTracer::ask('raised') if reaches_own_code();
    if ($is_uncaught) {
        $has_died = 1;
        flush_output();
        UrdbTracer::ask('fatal');
    }
    undef $last_error;
    return;
}

# The first to be defined is the last to run.
END { finish() }

UrdbFollow::start();

## no critic (RequireLocalizedPunctuationVars): these are for the whole run
@INC          = grep { $_ ne $UrdbFrames::OWN_FOLDER } @INC;
$SIG{__DIE__} = \&on_die;
$^P           = $DEBUG_EACH_STATEMENT;

1;
