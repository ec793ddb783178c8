# Which code makes stops, and the calls on the tracer's stack.
package UrdbFrames;

use strict;
use warnings;

use B          ();
use UrdbTracer ();

our $OWN_FOLDER = __FILE__ =~ s{/[^/]*\z}{}r;

my $PROGRAM = $0;
my @SKIPPED = ( "$OWN_FOLDER/", skipped_folders() );
my %path_of = ( $PROGRAM => $INC{'UrdbTool.pm'} ? q{} : real_path($PROGRAM) );

sub skipped_folders {
    local ( $/, $. ) = ( "\0", 0 );
    open my $list, '<', "$OWN_FOLDER/skipped" or die "urdb: cannot read $OWN_FOLDER: $!\n";
    chomp( my @folders = <$list> );
    close $list;
    return @folders;
}

# Empty if it cannot be read. The program may mock Cwd, and -f would disturb its next "-s _".
sub real_path {
    my ($file) = @_;
    open my $source, '<', $file or return q{};
    my $path = readlink '/proc/self/fd/' . fileno $source;
    close $source;
    return $path // q{};
}

# A file's real path, or nothing if it makes no stops.
sub stopping_path {
    my ($file) = @_;
    return q{} if rindex( $file, '(eval ', 0 ) == 0;
    return $path_of{$file} //= do {
        my $path = real_path($file);
        grep( { rindex( $path, $_, 0 ) == 0 } @SKIPPED ) ? q{} : $path;
    };
}

# The B object for an address.
sub at {
    my ( $class, $address ) = @_;
    return bless \$address, "B::$class";
}

# Empty for the top level of a file.
sub sub_name {
    my ($cv) = @_;
    my $glob = $cv->GV;
    return $glob->isa('B::GV') ? $glob->STASH->NAME . q{::} . $glob->NAME : q{};
}

sub name_of {
    my ($routine) = @_;
    return $routine == ${ B::main_cv() } ? '<program>' : sub_name( at( CV => $routine ) )
      || '<file>';
}

sub depth {
    return ( UrdbTracer::ask('depth') )[0];
}

# The outermost call is at depth 1. Depth 0 stands for the program's top level once it has ended.
sub call_at {
    my ($depth) = @_;
    my %call = ( depth => $depth, id => 0, routine => ${ B::main_cv() } );
    @call{qw(id routine statement pad stops)} = UrdbTracer::ask( call => $depth ) if $depth;
    return \%call;
}

# The innermost call, from this depth outwards, in which a field has this value.
sub find_call {
    my ( $depth, $field, $value ) = @_;
    for ( ; $depth > 0 ; $depth-- ) {
        my $call = call_at($depth);
        return $call if $call->{$field} == $value;
    }
    return;
}

# The frames that the user sees, innermost first.
sub shown {
    my @calls = grep { $_->{stops} } map { call_at($_) } reverse 1 .. depth();
    return @calls ? map { frame_of($_) } @calls : end_frame();
}

sub frame_of {
    my ($call) = @_;
    my $statement = at( COP => $call->{statement} );
    return {
        handle => $call->{depth},
        name   => name_of( $call->{routine} ) =~ s/\Amain:://r,
        path   => stopping_path( $statement->file ),
        line   => $statement->line,
        own    => 'true',
    };
}

sub end_frame {
    my ( $path, $line ) = ( stopping_path($PROGRAM), 1 );
    if ( open my $source, '<', $path ) {
        local ( $/, $. ) = ( undef, 0 );
        my $text = <$source> // q{};
        close $source;
        $line += $text =~ s/\s+\z//r =~ tr/\n//;
    }
    return { handle => 0, name => '<end of program>', path => $path, line => $line, own => 'true' };
}

1;
