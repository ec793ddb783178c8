# The variables that a call can see, and expressions over them.
#
# A variable is found by a place, [kind, owner, index], where the index is one in a pad:
#   own      in the pad of the call itself
#   routine  in the pad of the nearest call of the routine at that address
#   call     in the pad of the call with that id
#   sub      in the pad of the named sub, which has captured it
#   our      in the package of that name
package UrdbScope;

# This comes first, so that the user's text sees no variable and no pragma of ours.
## no critic (RequireUseStrict, RequireUseWarnings, ProhibitStringyEval, RequireArgUnpacking)
sub compile_text { return eval $_[0] }
## use critic

use strict;
use warnings;

use feature    ();
use utf8       ();
use B          ();
use UrdbFrames ();

our ( $PROGRAM_ERROR, @ALIASED );

# From perl's pad.h and sv.h.
my ( $CAPTURED, $STATE, $STALE, $CONSTANT ) = ( 0x1, 0x2, 0x40000, 0x8010000 );
my $POINTER_SIZE = length pack 'P', undef;
my %SLOT_OF      = ( q{$} => 'SCALAR', q{@} => 'ARRAY', q{%} => 'HASH' );

sub names_in {
    my ($cv) = @_;
    return $cv->PADLIST->ARRAYelt(0)->ARRAY;
}

sub is_variable {
    my ($entry) = @_;
    return
         $entry->can('PV')
      && length( $entry->PV // q{} ) > 1
      && $SLOT_OF{ substr $entry->PV, 0, 1 };
}

# Scopes are ranges of statement numbers. The file's own scope is the last to end.
sub position_of {
    my ($call) = @_;
    return UrdbFrames::at( COP => $call->{statement} )->cop_seq if $call->{statement};
    my @ends = map { $_->COP_SEQ_RANGE_HIGH } grep { is_variable($_) } names_in( B::main_cv() );
    return ( sort { $b <=> $a } @ends )[0];
}

sub package_of {
    my ($call) = @_;
    return $call->{statement} ? UrdbFrames::at( COP => $call->{statement} )->stashpv : 'main';
}

# Maps each name in sight to its place, and says whether it belongs to this call or outlasts it.
sub lexicals {
    my ($call) = @_;
    my ( $cv, $position ) = ( UrdbFrames::at( CV => $call->{routine} ), position_of($call) );
    my %found;
    for (
        my $is_own = 1 ;
        ${$cv} ;
        ( $is_own, $position, $cv ) = ( 0, $cv->OUTSIDE_SEQ, $cv->OUTSIDE )
      )
    {
        my @entries = names_in($cv);
        for my $index ( grep { is_variable( $entries[$_] ) } reverse 1 .. $#entries ) {
            my $entry       = $entries[$index];
            my $is_captured = $entry->FLAGS & $CAPTURED;
            my $in_scope =
              $entry->COP_SEQ_RANGE_LOW < $position && $position <= $entry->COP_SEQ_RANGE_HIGH;
            next if !$is_captured && !$in_scope;
            $found{ $entry->PV } //= {
                place    => place_of( $call, $cv, $index, $entry ),
                is_local => $is_own && !$is_captured,
                lasts    => $entry->FLAGS & ( $CAPTURED | $STATE ),
            };
        }
    }
    delete @found{ grep { !$found{$_}{place} } keys %found };
    return \%found;
}

sub place_of {
    my ( $call, $cv, $index, $entry ) = @_;
    return [ our => $entry->OURSTASH->NAME ] if ${ $entry->OURSTASH };
    return [ own => 0, $index ]              if ${$cv} == $call->{routine};
    my $is_running =
      ${$cv} == ${ B::main_cv() } || UrdbFrames::find_call( $call->{depth}, routine => ${$cv} );
    return $is_running
      ? [ routine => ${$cv}, $index ]
      : scalar keeper_of( package_of($call), $cv, $index );
}

# Once a module has been loaded, its lexicals live on only in the subs that use them.
sub keeper_of {
    my ( $package, $file, $index ) = @_;
    for my $name ( sort keys %{ stash($package) } ) {
        my $cv = sub_named("${package}::$name");
        next if !$cv || ${ $cv->OUTSIDE } != ${$file};
        my @entries = names_in($cv);
        for my $i ( grep { is_variable( $entries[$_] ) } 1 .. $#entries ) {
            my $is_it = $entries[$i]->FLAGS & $CAPTURED && $entries[$i]->PARENT_PAD_INDEX == $index;
            return [ sub => "${package}::$name", $i ] if $is_it;
        }
    }
    return;
}

## no critic (ProhibitNoStrict): these look names up in the symbol table
sub stash {
    my ($package) = @_;
    no strict 'refs';
    return \%{"${package}::"};
}

sub sub_named {
    my ($name) = @_;
    no strict 'refs';
    my $cv = defined &{$name} && B::svref_2object( \&{$name} );
    return $cv && !$cv->XSUB && $cv;
}

sub package_variable {
    my ( $package, $name ) = @_;
    my ( $sigil, $word ) = unpack 'a a*', $name;
    no strict 'refs';
    my $full = "${package}::$word";
    return $sigil eq q{$} ? \${$full} : $sigil eq q{@} ? \@{$full} : \%{$full};
}
## use critic

sub slot {
    my ( $pad, $index ) = @_;
    my $address = unpack 'J', unpack "P$POINTER_SIZE", pack 'J', $pad + $index * $POINTER_SIZE;
    return $address && UrdbFrames::at( SV => $address );
}

sub first_pad {
    my ($cv) = @_;
    return $cv->PADLIST->ARRAYelt(1);
}

# A reference to the variable, or nothing if it does not exist now.
sub locate {
    my ( $call, $name,  $place ) = @_;
    my ( $kind, $owner, $index ) = @{$place};
    return package_variable( $owner, $name ) if $kind eq 'our';
    my $sv;
    if ( $kind eq 'sub' ) {
        my $cv = sub_named($owner) or return;
        $sv = first_pad($cv)->ARRAYelt($index);
    }
    elsif ( ( $kind eq 'own' ? $call->{routine} : $owner ) == ${ B::main_cv() } ) {
        $sv = first_pad( B::main_cv() )->ARRAYelt($index);
    }
    else {
        my $field = $kind eq 'call' ? 'id' : 'routine';
        my $holder =
          $kind eq 'own' ? $call : UrdbFrames::find_call( $call->{depth}, $field, $owner );
        $sv = $holder && slot( $holder->{pad}, $index );
    }
    return if !$sv || !$sv->can('FLAGS');

    # A loop's variable can be a literal, and perl marks those stale too.
    return if ( $sv->FLAGS & ( $STALE | $CONSTANT ) ) == $STALE;
    return $sv->object_2svref;
}

# A reference to @_, if the call is a sub's.
sub arguments_of {
    my ($call) = @_;
    return if !$call->{pad} || !UrdbFrames::sub_name( UrdbFrames::at( CV => $call->{routine} ) );
    my $array = slot( $call->{pad}, 0 );
    return $array ? $array->object_2svref : ();
}

# All that is needed to evaluate this text in this call, now or at another moment.
sub prepare {
    my ( $call, $text ) = @_;
    my %words     = map { $_ => 1 } $text =~ /[\$\@%#][{]?\s*(\w+)/g;
    my $lexicals  = lexicals($call);
    my @used      = grep { $words{ substr $_, 1 } } keys %{$lexicals};
    my $statement = $call->{statement} && UrdbFrames::at( COP => $call->{statement} );
    my %pragmas   = $statement ? %{ $statement->hints_hash->HASH } : ();
    return {
        features => [ grep { /\Afeature_\w+\z/ } keys %pragmas ],
        text     => $text,
        package  => package_of($call),
        hints    => $statement ? $statement->hints : 0,
        places   => { map { $_ => $lexicals->{$_}{place} } @used },
    };
}

sub compile {
    my ($expression) = @_;
    my @names        = sort keys %{ $expression->{places} };
    my $aliases      = join q{}, map { "\\my $names[$_] = \$UrdbScope::ALIASED[$_];" } 0 .. $#names;
    my ( $text, $package ) = @{$expression}{qw(text package)};
    utf8::encode($_) for $text, $aliases, $package;
    local $" = q{ };
    my $source = join "\n", "use utf8; package $package; sub {", q{use feature 'refaliasing';},
      $aliases,
      "BEGIN { \$^H = $expression->{hints}; \$^H{\$_} = 1 for qw(@{ $expression->{features} }) }",
      '$@ = $UrdbScope::PROGRAM_ERROR;',
      '#line 1 "expression"', $text, '}';
    return compile_text($source) // die $@;
}

# Returns whether all of its variables exist, and then its value in list or scalar context.
sub run {
    my ( $call, $expression, $code, $wants_list ) = @_;
    my $places = $expression->{places};
    local @ALIASED = map { scalar locate( $call, $_, $places->{$_} ) } sort keys %{$places};
    return 0 if grep { !ref } @ALIASED;
    $call = UrdbFrames::find_call( $call->{depth}, id => $expression->{arguments} )
      if $expression->{arguments};
    return 0 if !$call;
    my $arguments = index( $expression->{text}, '_' ) >= 0 && arguments_of($call) || [];
    return 1, $wants_list ? $code->( @{$arguments} ) : scalar $code->( @{$arguments} );
}

1;
