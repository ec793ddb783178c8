# Answers the requests of HelperView.java.
#
# A frame's handle is its depth. A value's is [root, frame, argument, steps...], where a step is a
# variable's name, an index or a key.
package UrdbRequests;

use strict;
use warnings;

use UrdbConsole   ();
use UrdbFrames    ();
use UrdbJson      ();
use UrdbQuestions ();
use UrdbScope     ();
use UrdbValues    ();
use UrdbWatch     ();

my $MOST_OUTPUT = 100_000;
my $REFERENT    = q{$*};
my %SCOPES      = ( locals => 'Locals', outer => 'Enclosing', package => 'Package' );

# What console inputs gave, since running one again to expand it could give something else.
my @results;

my %REQUESTS = (
    %UrdbQuestions::REQUESTS,
    threads => sub { [ { id => 1, name => 'main' } ] },
    frames  => sub {
        [ map { +{ %{$_}, path => UrdbValues::readable( $_->{path} ) } } UrdbFrames::shown() ]
    },
    scopes      => \&scopes,
    named       => \&named,
    indexed     => \&indexed,
    evaluate    => sub { evaluate( $_[0]{frame}, $_[0]{expression} ) },
    holds       => sub { UrdbWatch::holds( $_[0]{condition} ) ? 'true' : 'false' },
    consult     => \&consult,
    execute     => \&execute,
    assign      => \&assign,
    completions => \&completions,
    failure     => \&failure,
    returned    => \&returned,
    bind => sub { UrdbWatch::describe( UrdbFrames::call_at( $_[0]{frame} ), $_[0]{expression} ) },
    read => sub { UrdbWatch::reading( $_[0]{watch} ) },
    outline => sub { UrdbWatch::outline( $_[0]{watch}, @{ $_[0]{path} } ) },
);

sub answer {
    my ( $text, $error ) = @_;
    my $request = { %{ UrdbJson::decode($text) }, error => $error };
    my ( $printed, %reply ) = (q{});
    local ( *STDOUT, *STDERR );    ## no critic (RequireInitializationForLocalVars)
    tie *{$_}, 'UrdbConsole', \$printed for *STDOUT, *STDERR;
    eval { $reply{result} = $REQUESTS{ $request->{request} }->($request); 1 }
      or %reply = ( error => UrdbValues::error_text($@) );
    return UrdbJson::encode(
        { %reply, output => UrdbValues::readable( substr $printed, 0, $MOST_OUTPUT ) } );
}

# A node is a value, whether it stands for an array, hash or list itself, and an expression for it.
sub describe {
    my ( $name,  $node,    $path )       = @_;
    my ( $value, $is_list, $expression ) = @{$node};
    my $count = UrdbValues::item_count($value);
    return {
        name   => $name,
        text   => UrdbWatch::shown( $value, $is_list ),
        type   => ref $value || 'scalar',
        handle => $count || UrdbValues::refers_to_scalar($value) ? UrdbJson::encode($path) : q{},
        indexed    => $count,
        expression => $expression,
    };
}

# A tied variable runs code when it is read. If that fails, its neighbours are still shown.
sub describe_safely {
    my ( $name, $find_node, $path ) = @_;
    return
      eval { describe( $name, $find_node->( $path->[-1] ), $path ) }
      // { name => $name, text => '<reading it failed: ' . UrdbValues::error_text($@) . '>' };
}

sub scopes {
    my ($request) = @_;
    my @roots = ( 'locals', $request->{frame} > 1 ? 'outer' : (), 'package' );
    return [
        map {
            +{
                name   => $SCOPES{$_},
                handle => UrdbJson::encode( [ $_, $request->{frame}, undef ] )
            }
        } @roots
    ];
}

# References to the variables of a scope, by name.
sub variables {
    my ( $root, $frame ) = @_;
    my $call = UrdbFrames::call_at($frame);
    return package_variables( UrdbScope::package_of($call) ) if $root eq 'package';
    my $lexicals = UrdbScope::lexicals($call);
    my %found    = $root eq 'locals' ? map { ( '@_' => $_ ) } UrdbScope::arguments_of($call) : ();
    for my $name ( grep { $lexicals->{$_}{is_local} xor $root eq 'outer' } keys %{$lexicals} ) {
        $found{$name} = $_ for UrdbScope::locate( $call, $name, $lexicals->{$name}{place} );
    }
    return \%found;
}

sub package_variables {
    my ($package) = @_;
    my $stash     = UrdbScope::stash($package);
    my %found     = defined $_ ? ( q{$_} => \$_ ) : ();
    for my $name ( grep { /\A[[:alpha:]]\w*\z/ && ref \$stash->{$_} eq 'GLOB' } keys %{$stash} ) {
        my ( $scalar, $array, $hash ) = map { *{ $stash->{$name} }{$_} } qw(SCALAR ARRAY HASH);
        $found{"\$${package}::$name"} = $scalar if tied ${$scalar} || defined ${$scalar};
        $found{"\@${package}::$name"} = $array  if ref $array;
        $found{"%${package}::$name"}  = $hash   if ref $hash;
    }
    return \%found;
}

sub is_scope {
    my ($path) = @_;
    return @{$path} == 3 && $SCOPES{ $path->[0] };
}

sub variable_node {
    my ( $name, $reference ) = @_;
    return substr( $name, 0, 1 ) eq q{$} ? [ ${$reference}, 0, $name ] : [ $reference, 1, $name ];
}

sub child {
    my ( $parent, $step ) = @_;
    my ( $value, $is_list, $expression ) = @{$parent};
    my $kind = UrdbValues::kind($value);
    my $subscript =
        $kind eq 'ARRAY' ? "[$step]"
      : $kind eq 'HASH'  ? '{' . UrdbValues::key_text($step) . '}'
      :                    $REFERENT;
    my $owner =
        $expression =~ /\A[\@%]([\w:]+)\z/ ? "\$$1"
      : $is_list || $expression eq q{}     ? q{}
      :                                      "$expression->";
    return [ UrdbValues::item( $value, $step ), 0, $owner && $owner . $subscript ];
}

sub resolve {
    my ($path) = @_;
    my ( $root, $frame, $argument, @steps ) = @{$path};
    my $node =
        $root eq 'result'   ? $results[$argument]
      : $root eq 'returned' ? returned_node()
      : $root eq 'expression'
      ? [ UrdbWatch::evaluate( UrdbFrames::call_at($frame), $argument ), operand($argument) ]
      : variable_node( $steps[0], variables( $root, $frame )->{ shift @steps } );
    $node = child( $node, $_ ) for @steps;
    return $node;
}

sub operand {
    my ($text) = @_;
    return $text =~ /\A[\$\@%][\w:]+\z/ ? $text : "($text)";
}

sub named {
    my ($request) = @_;
    my $path = UrdbJson::decode( $request->{handle} );
    if ( is_scope($path) ) {
        my $variables = variables( @{$path} );
        my @names   = sort { substr( $a, 1 ) cmp substr( $b, 1 ) or $a cmp $b } keys %{$variables};
        my $node_of = sub { variable_node( $_[0], $variables->{ $_[0] } ) };
        return [ map { describe_safely( $_, $node_of, [ @{$path}, $_ ] ) } @names ];
    }
    my $node = resolve($path);
    return [] if !UrdbValues::refers_to_scalar( $node->[0] );
    return [ describe( $REFERENT, child( $node, $REFERENT ), [ @{$path}, $REFERENT ] ) ];
}

sub indexed {
    my ($request) = @_;
    my $path      = UrdbJson::decode( $request->{handle} );
    my $node      = resolve($path);
    my @steps     = UrdbValues::steps( $node->[0], @{$request}{qw(start count)} );
    my $node_of   = sub { child( $node, $_[0] ) };
    return [ map { describe_safely( UrdbValues::readable($_), $node_of, [ @{$path}, $_ ] ) }
          @steps ];
}

sub evaluate {
    my ( $frame, $text ) = @_;
    my $path = [ 'expression', $frame, $text ];
    return describe( $text, resolve($path), $path );
}

# Nothing if the call was made in void context, or gave an empty list.
sub returned_node {
    my @values;
    while ( my $address = ( UrdbTracer::ask( result => scalar @values ) )[0] ) {
        push @values, ${ UrdbFrames::at( SV => $address )->object_2svref };
    }
    return @values > 1 ? [ \@values, 1, q{} ] : @values ? [ $values[0], 0, q{} ] : undef;
}

# The call has been taken off the tracer's stack, but not yet overwritten.
sub returned {
    my ($request) = @_;
    my $name = UrdbFrames::name_of( UrdbFrames::call_at( UrdbFrames::depth() + 1 )->{routine} );
    my $node = returned_node() or return;
    return describe( $name =~ s/\Amain:://r, $node, [ 'returned', $request->{frame}, undef ] );
}

sub consult {
    my ($request) = @_;
    my $text = UrdbConsole::expression_in( $request->{text} );
    return UrdbConsole::only_looks($text) ? evaluate( $request->{frame}, $text ) : undef;
}

sub execute {
    my ($request) = @_;
    my $text = UrdbConsole::expression_in( $request->{text} );
    push @results, [ UrdbWatch::evaluate( UrdbFrames::call_at( $request->{frame} ), $text ), q{} ];
    return describe( $text, $results[-1], [ 'result', $request->{frame}, $#results ] );
}

sub assign {
    my ($request) = @_;
    my ( $path, $step ) = ( UrdbJson::decode( $request->{parent} ), $request->{name} );
    my $call = UrdbFrames::call_at( $path->[1] );
    if ( is_scope($path) ) {
        UrdbWatch::evaluate( $call, "$step = ($request->{expression}); 1" );
    }
    else {
        my ($value) = UrdbWatch::evaluate( $call, "scalar($request->{expression})" );
        my $container = resolve($path)->[0];
        utf8::encode($step)
          if UrdbValues::kind($container) eq 'HASH' && !exists $container->{$step};
        UrdbValues::store( $container, $step, $value );
    }
    return describe( $request->{name}, resolve( [ @{$path}, $step ] ), [ @{$path}, $step ] );
}

sub completions {
    my ($request) = @_;
    my $call      = UrdbFrames::call_at( $request->{frame} );
    my $start     = $request->{prefix} =~ s/.*\W//sr;
    my @lexicals  = map { substr $_, 1 } keys %{ UrdbScope::lexicals($call) };
    my @globals =
      grep { /\A[[:alpha:]]\w*\z/ } keys %{ UrdbScope::stash( UrdbScope::package_of($call) ) };
    my %found = map { $_ => 1 } grep { rindex( $_, $start, 0 ) == 0 } @lexicals, @globals;
    return [ sort keys %found ];
}

sub failure {
    my ($request) = @_;
    return if !defined $request->{error};
    my $is_test = ref $request->{error} eq 'UrdbTests';
    my $text    = UrdbValues::error_text( $is_test ? $request->{error}{text} : $request->{error} );
    my @calls   = map { "    in $_->{name} at $_->{path} line $_->{line}" } UrdbFrames::shown();
    return {
        name        => $is_test ? 'Failed test' : ref $request->{error} || 'die',
        description => $text,
        trace       => join( "\n", $is_test ? () : $text, map { UrdbValues::readable($_) } @calls ),
    };
}

1;
