# Expressions: values, conditions, and watches, which are read at other moments than they were set.
package UrdbWatch;

use strict;
use warnings;

use B          ();
use UrdbFrames ();
use UrdbJson   ();
use UrdbScope  ();
use UrdbTracer ();
use UrdbValues ();

# Starts a condition that holds where a watch has changed. No expression starts like this.
my $CHANGE = q{#};

my $MOST_OUTLINED = 50_000;
my %compiled;

# Stands for the object in the expression of a watch that follows one.
our $OWNER;

# An array or a hash is taken by reference, so that it stays one value.
sub names_container {
    my ($text) = @_;
    return scalar $text =~ /\A\s*(?:[\@%](?:\$*[\w:]+|[{][^{}]+[}])|.*->[\@%][*])\s*\z/;
}

sub prepare {
    my ( $call, $text ) = @_;
    my $is_container = names_container($text);
    return {
        %{ UrdbScope::prepare( $call, $is_container ? "\\$text" : $text ) },
        is_list => $is_container ? 1 : 0
    };
}

# Returns nothing if its variables do not exist; else its value, and whether that stands for a list.
sub value_of {
    my ( $call, $expression, $code ) = @_;
    my $identity = $expression->{identity};
    return if $identity && !( UrdbTracer::ask( alive => @{$identity} ) )[0];
    local $OWNER = $identity && UrdbFrames::at( SV => $identity->[0] + 0 )->object_2svref;
    my ( $exists, @values ) =
      UrdbScope::run( $call, $expression, $code // UrdbScope::compile($expression), 1 );
    return if !$exists;
    return @values == 1 ? ( $values[0], $expression->{is_list} ) : ( \@values, 1 );
}

sub evaluate {
    my ( $call, $text ) = @_;
    my @found = value_of( $call, prepare( $call, $text ) )
      or die "Its variables do not exist here.\n";
    return @found;
}

sub shown {
    my ( $value, $is_list ) = @_;
    return $is_list ? '(' . UrdbValues::items_text($value) . ')' : UrdbValues::text($value);
}

sub innermost {
    return UrdbFrames::call_at( UrdbFrames::depth() );
}

# The innermost call that makes stops, or the program's top level once it has ended.
sub innermost_own {
    my $depth = UrdbFrames::depth();
    $depth-- while $depth && !UrdbFrames::call_at($depth)->{stops};
    return UrdbFrames::call_at($depth);
}

# A text that is read at any stop is compiled once for each statement.
sub prepared_here {
    my ( $call, $text, $prepare ) = @_;
    return @{
        $compiled{
            join q{ }, $prepare,
            UrdbScope::position_of($call),
            $call->{statement} // 0, $text
          }
          //= do {
            my $prepared = $prepare->( $call, UrdbValues::readable($text) );
            [ $prepared, UrdbScope::compile($prepared) ];
        }
    };
}

# As value_of. A watch that roams is read in the innermost call, where it is defined.
sub watched_value {
    my ( $watch, $code ) = @_;
    return value_of( innermost(), $watch, $code ) if !$watch->{roams};
    my $call  = innermost_own();
    my @found = value_of( $call, prepared_here( $call, $watch->{expression}, \&prepare ) );
    return defined $found[0] ? @found : ();
}

sub holds {
    my ($condition) = @_;
    my $call = innermost();
    if ( rindex( $condition, $CHANGE, 0 ) == 0 ) {
        my ( $watch, $digest, $code ) = @{
            $compiled{$condition} //= do {
                my $change = UrdbJson::decode( substr $condition, 1 );
                [ @{$change}, $change->[0]{roams} ? undef : UrdbScope::compile( $change->[0] ) ];
            }
        };
        my @found = eval { watched_value( $watch, $code ) };
        return $digest ne UrdbValues::digest( $found[0], 1, $watch->{roams} ) if @found;
        return $digest ne q{} && !$watch->{roams};
    }
    my ( $expression, $code )    = prepared_here( $call, $condition, \&UrdbScope::prepare );
    my ( $exists,     $verdict ) = UrdbScope::run( $call, $expression, $code, 0 );
    return $exists ? !!$verdict : die "Its variables do not exist here.\n";
}

# Describes a watch so that any copy of the program can read it.
sub describe {
    my ( $call, $text ) = @_;
    evaluate( $call, $text );
    my $watch    = prepare( $call, $text );
    my $lexicals = UrdbScope::lexicals($call);
    my $places   = $watch->{places};
    $places->{$_} = lasting_place( $call, $_, $lexicals->{$_} ) for keys %{$places};
    my @calls = map { $_->[0] eq 'call' ? $_->[1] : () } values %{$places};
    $watch->{arguments} = $call->{id} if uses_arguments($text);
    ( $watch->{call} ) = sort { $b <=> $a } 0, @calls, $watch->{arguments} // ();
    return $watch;
}

sub uses_arguments {
    my ($text) = @_;
    return scalar $text =~ /\@_\b|\$#_\b|\$_\[/;
}

# Of the pads that hold a variable, the one that holds it for longest.
sub lasting_place {
    my ( $call, $name, $lexical ) = @_;
    my ( $kind, undef, $index )   = @{ $lexical->{place} };
    return $lexical->{place} if $kind eq 'our' || $kind eq 'sub';
    no overloading;
    my $variable = UrdbScope::locate( $call, $name, $lexical->{place} );
    my $program  = ${ B::main_cv() };
    my $place    = holding_place( UrdbFrames::call_at(0), $name, $variable );
    return [ routine => $program, $place->[2] ] if $place;
    my $sub = UrdbFrames::name_of( $call->{routine} );
    my $cv  = $kind eq 'own' && $lexical->{lasts} && UrdbScope::sub_named($sub);
    return [ sub => $sub, $index ] if $cv && ${$cv} == $call->{routine};

    for my $holder ( map { UrdbFrames::call_at($_) } 1 .. $call->{depth} ) {
        next if !$holder->{id} || $lexical->{is_local} && $holder->{depth} < $call->{depth};
        $place = holding_place( $holder, $name, $variable );
        return [ call => $holder->{id}, $place->[2] ] if $place;
    }
    die "$name cannot be watched from here.\n";
}

sub holding_place {
    my ( $call, $name, $variable ) = @_;
    no overloading;
    my @entries = UrdbScope::names_in( UrdbFrames::at( CV => $call->{routine} ) );
    for my $index ( grep { UrdbScope::is_variable( $entries[$_] ) && $entries[$_]->PV eq $name }
        1 .. $#entries )
    {
        my $place = [ own => 0, $index ];
        return $place if ( UrdbScope::locate( $call, $name, $place ) // 0 ) == $variable;
    }
    return;
}

# As Watch.Outline.
sub outline {
    my ( $watch, @path )    = @_;
    my ( $value, $is_list ) = watched_value($watch) or return;
    for my $index (@path) {
        $value   = UrdbValues::item( $value, UrdbValues::steps( $value, $index, 1 ) );
        $is_list = 0;
    }
    return if UrdbValues::item_count($value) > $MOST_OUTLINED;
    my $kind  = { ARRAY => 'LIST', HASH => 'MAP' }->{ UrdbValues::kind($value) } // 'WHOLE';
    my @steps = UrdbValues::steps( $value, 0, $MOST_OUTLINED );
    return {
        text  => shown( $value, $is_list ),
        kind  => $kind,
        names => [ map { $kind eq 'MAP' ? '{' . UrdbValues::key_text($_) . '}' : "[$_]" } @steps ],
        digests => [
            map { UrdbValues::digest( UrdbValues::item( $value, $_ ), 0, $watch->{roams} ) } @steps
        ],
    };
}

sub reading {
    my ($watch) = @_;
    my @found;
    if ( !eval { @found = watched_value($watch); 1 } ) {
        return { text => '(' . UrdbValues::readable("$@") =~ s/\s+\z//r . ')', digest => q{} };
    }
    return reading_of( $watch, @found );
}

sub reading_of {
    my ( $watch, @found ) = @_;
    return { text => '(not defined)', digest => q{} } if !@found;
    return { text => shown(@found), digest => UrdbValues::digest( $found[0], 0, $watch->{roams} ) };
}

1;
