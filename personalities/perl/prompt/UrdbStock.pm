# The commands that stock-perl.personality types at the prompt of perl -d. Code in the package DB
# makes no stops. A depth counts the frames of the user's code, and depth 0 is the main file's top.
## no critic (ProhibitStringyEval, ProhibitNoStrict, RequireFilenameMatchesPackage, MultiplePackages)
package DB;

use strict;
use warnings;
use B   ();
use Cwd ();

sub urdb_eval_apart { return eval "package main; no strict; no warnings; $_[0]" }    ## no critic (Unpacking)

my ( $MARK, $ALL_CODE ) = split q{ }, delete $ENV{URDB_PROMPT};
my ( $SEEN, $STALE, $OUR, $PID ) = ( '0 but true', 0x40000, B::SVpad_OUR(), $$ );
my %added   = map  { $_ => 1 } split /:/, $ENV{PERL5LIB} // q{};
my @library = grep { m{\A/} && !$added{$_} && !$ALL_CODE } @INC;
my ( $remaining, $deepest, $is_first, $error, %own, %subs );
delete @ENV{qw(PERLDB_OPTS PERL_PERTURB_KEYS)};
shift @INC;

sub urdb_tell {
    my @fields = @_;
    utf8::is_utf8($_) and utf8::encode($_) for @fields;
    s/([\\\t\n])/$1 eq "\t" ? '\t' : $1 eq "\n" ? '\n' : '\\\\'/ge for @fields;
    return syswrite $DB::OUT, join( "\t", $MARK, @fields ) . "\n";
}

sub urdb_owns {
    my ($file) = @_;
    return $own{$file} //= $file eq $0 || !( $file eq __FILE__ || $file =~ /\A\(eval |perl5db[.]pl\z/
        || grep { index( $file, "$_/" ) == 0 } @library );
}

# Outermost first: line, file and name. An eval is part of the frame that it is in.
sub urdb_frames {
    my ( $level, @frames, @place ) = (0);
    $level++ while ( caller $level )[3] ne 'DB::DB';
    while ( my @call = caller $level++ ) {
        my @callee = caller $level;
        @place = @call[ 2, 1 ] if !@place && $call[2] && urdb_owns( $call[1] );
        next if !@place || @callee && $callee[3] eq '(eval)' && !$callee[7];
        unshift @frames, [ splice(@place), @callee ? $callee[3] =~ s/\Amain::|\[.*//gr : '<top>' ];
    }
    return @frames;
}

# The debugger calls this at each statement. It has an entry for each call, which is new if unmarked.
sub watchfunction {
    my ( $package, $file ) = @_;
    return 1 if $package ne 'DB::fake' && !urdb_owns($file);
    my @frames = urdb_frames();
    return 1 if $deepest && @frames > $deepest && !$DB::signal;
    $is_first = !$deepest && ( $DB::stack[$DB::stack_depth] // q{} ) ne $SEEN;
    $DB::stack[$DB::stack_depth] = $SEEN;
    $subs{ scalar @frames } = $DB::sub;
    urdb_where(@frames) if $remaining;
    return 1 if $remaining && --$remaining && @frames && !$DB::signal;
    ( $DB::trace, $DB::single ) = ( 0, 1 );
    return 0;
}

sub urdb_walk {
    my ( $count, $depth ) = @_;
    return 'q' if $DB::finished;
    ( $remaining, $deepest, $is_first, $error ) = ( $count, $depth );
    $DB::trace = 4;
    return 'c';
}

sub urdb_where {
    my @frames = @_;
    return urdb_tell('end')                                          if !@frames;
    return urdb_tell( 'error', 0 + @frames, @{ $frames[-1] }, 'die', $error ) if defined $error;
    return urdb_tell( 'stop',  0 + @frames, @{ $frames[-1] }, $is_first ? 'first' : q{} );
}

# References to the lexical variables that a sub has now, at that level of its recursion.
sub urdb_pad {
    my ( $sub,   $level ) = @_;
    my ( $names, @pads )  = $sub->PADLIST->ARRAY;
    my @values = ( $pads[ $level - 1 ] // $pads[0] )->ARRAY;
    my ( $index, %variables );
    for my $name ( $names->ARRAY ) {
        my $value = $values[ $index++ ];
        next if !$name->can('PV') || ( $name->PV // q{} ) !~ /\A[\$@%]\w/ || $name->FLAGS & $OUR;
        $variables{ $name->PV } = $value->object_2svref if $value->can('FLAGS') && !( $value->FLAGS & $STALE );
    }
    return \%variables;
}

# Returns those of the frame, if they can be found, and those of the main file.
sub urdb_lexicals {
    my ($depth) = @_;
    my ( $top, @frames ) = ( urdb_pad( B::main_cv(), 1 ), urdb_frames() );
    my $name = $depth ? $frames[ $depth - 1 ][2] : '<top>';
    return ( {}, $top ) if $name eq '<top>';
    my $sub = $name !~ /__ANON__|\(eval/ ? \&{ $name =~ /::/ ? $name : "main::$name" } : $subs{$depth};
    return ( undef, $top ) if !ref $sub;
    my $level = grep { $_->[2] eq $name } @frames[ 0 .. $depth - 1 ];
    my $own   = urdb_pad( B::svref_2object($sub), $name =~ /__ANON__/ ? 1 : $level );
    return ( { map { $_ => $own->{$_} } grep { ( $top->{$_} // 0 ) != $own->{$_} } keys %{$own} }, $top );
}

# The debugger's own eval sees only the innermost frame. Another's variables are given aliases.
sub urdb_value {
    my ( $depth, $text ) = @_;
    my @values;
    if ( $depth && $depth == ( () = urdb_frames() ) && !defined $error ) {
        @values = urdb_eval_apart("package $DB::package; $text");
    }
    else {
        my ( $own, $top ) = urdb_lexicals($depth);
        my %all = ( %{$top}, %{ $own // die "unknown\n" } );
        no strict 'refs';
        *{ 'UrdbAliases::' . substr $_, 1 } = $all{$_} for keys %all;
        my $names = join q{,}, '$URDB', keys %all;
        @values = urdb_eval_apart("package UrdbAliases; our ($names); package main; $text");
    }
    die $@ if $@;
    return $text =~ /\A\s*%/ ? {@values} : @values == 1 && $text !~ /\A\s*@/ ? $values[0] : \@values;
}

# Each is a name, what leads there from the whole, and a value.
sub urdb_parts {
    my ($value) = @_;
    my $kind = ref $value && B::class( B::svref_2object($value) );
    return map { [ "[$_]", "[$_]", $value->[$_] ] } 0 .. $#{$value} if $kind eq 'AV';
    return if $kind ne 'HV';
    return map { [ "{$_}", '{' . B::perlstring($_) . '}', $value->{$_} ] } sort keys %{$value};
}

sub urdb_text {
    my ( $value, $room, $seen ) = @_;
    return 'undef' if !defined $value;
    return $value =~ /\A-?\d+([.]\d+)?\z/ ? $value : "'$value'" if !ref $value;
    return '...' if $room-- == 0 || $seen->{ ${ B::svref_2object($value) } }++;
    return '\\' . urdb_text( ${$value}, $room, $seen ) if ref($value) =~ /\A(SCALAR|REF)\z/;
    my @parts = map { ( $_->[0] =~ /\A\{(.*)\}\z/s ? "$1 => " : q{} ) . urdb_text( $_->[2], $room, $seen ) }
      urdb_parts($value);
    my ( $opening, $closing ) =
      ref $value eq 'ARRAY' ? qw([ ]) : ref $value eq 'HASH' ? qw({ }) : ( ref($value) . '(', ')' );
    return $opening . join( ', ', @parts ) . $closing;
}

sub urdb_show {
    my ( $name, $expression, $value ) = @_;
    my $text = substr urdb_text( $value, 2, {} ), 0, 1000;
    return urdb_tell( 'value', $name, $expression, $text, ref $value, scalar( () = urdb_parts($value) ) );
}

sub urdb_scope {
    my ( $title, $owner, $variables ) = @_;
    my $is_older = grep { B::svref_2object($_)->REFCNT > 2 } values %{$variables};    # shared with a closure
    urdb_tell( 'scope', $title, $owner, $owner && $is_older ? 'older' : q{} );
    return map { urdb_show( $_, $_, /\A\$/ ? ${ $variables->{$_} } : $variables->{$_} ) } sort keys %{$variables};
}

my %COMMANDS = (
    where => sub { urdb_owns($DB::filename) || $DB::finished || defined $error
          ? urdb_where( urdb_frames() ) : urdb_tell('elsewhere') },
    stack => sub { my $depth; urdb_tell( 'frame', @{$_} ) for reverse map { [ ++$depth, @{$_} ] } urdb_frames() },
    break => sub {
        my ( $line, $path ) = @_;
        my ($file) = grep { ( Cwd::realpath($_) // q{} ) eq $path } map { /\A_<(.*)/s } keys %main::;
        return break_on_filename_line( $file, $line ) if defined $file;
        $DB::postponed_file{$_}{$line} = 1
          for $path, map { $path =~ m{\A\Q${\ ( Cwd::realpath($_) // 0 )}\E(/.*)}s ? "$_$1" : () } @INC;
    },
    variables => sub {
        my ( $own, $top ) = urdb_lexicals(@_);
        my $is_main = $_[0] < 2 && !%{ $own // {} };
        urdb_scope( 'Locals',                       $_[0], $own // {} ) if !$is_main;
        urdb_scope( $is_main ? 'Locals' : 'Main file', 0,     $top );
    },
    evaluate => sub { urdb_show( $_[1], $_[1], urdb_value(@_) ) },
    holds    => sub { urdb_tell( 'truth', urdb_value( $_[0], "($_[1]\n) ? 1 : 0" ) ) },
    contents => sub { my $value = urdb_value(@_); urdb_tell( 'contents', map { urdb_text( $value, $_, {} ) } 2, -1 ) },
    children => sub {
        my ( $depth, $text, $start, $count ) = @_;
        my $whole = $text =~ /\A[@%](\w+)\z/ ? "\$$1"
          : $text =~ /\A\s*%/ ? "({$text})->" : $text =~ /\A\s*@/ ? "[$text]->" : "($text)->";
        urdb_show( $_->[0], $whole . $_->[1], $_->[2] )
          for splice @{ [ urdb_parts( urdb_value( $depth, $text ) ) ] }, $start, $count;
    },
);

sub urdb {
    my ( $verb, @words ) = @_;
    local $SIG{__DIE__} = 'DEFAULT';
    return if eval { $COMMANDS{$verb}->( map { /\Ax/ ? pack 'H*', substr $_, 1 : $_ } @words ); 1 };
    return urdb_tell( 'unknown', 'perl -d cannot see into that anonymous sub.' ) if $@ eq "unknown\n";
    return urdb_tell( 'fails', $@ =~ s/ at \(eval \d+\).*|\n\z//sr );
}

# The debugger runs the first before each prompt, and the second after it.
sub urdb_before_prompt {
    %subs = () if !defined $remaining;
    $subs{ scalar( () = urdb_frames() ) } = $DB::sub;
    return ( $remaining, $deepest ) = ();
}
( $DB::pre, $DB::post ) = ( ['DB::urdb_before_prompt()'], ['DB::urdb_after_prompt()'] );

sub urdb_after_prompt {
    $_ ||= $SEEN for @DB::stack;
    return $is_first = 0;
}
$DB::alias{urdb_step}   = 's/.* (\d+)/DB::urdb_walk($1, 0)/e';
$DB::alias{urdb_finish} = 's/.* (\d+)/DB::urdb_walk(0, $1)/e';

## no critic (RequireLocalizedPunctuationVars)
$SIG{URG}     = sub { $DB::single = 1 };
$SIG{__DIE__} = sub {
    return if $^S // 1;
    ( $error, $DB::trace, $DB::single ) = ( "$_[0]" =~ s/\n\z//r, 0, 1 );
    UrdbStock::halt();
};

END { $DB::inhibit_exit = $$ == $PID }    # A child must not wait at its end.

package UrdbStock;
sub halt { return }
1;
