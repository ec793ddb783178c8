/**
 * A timeline over a debugger that is driven by its own commands, as in the paper.
 *
 * <p>The real process only steps and <i>leaps</i>: a leap is a continue or a finish, which passes
 * stops that nobody counts. {@link org.urdb.core.commands.CommandHistory} lists those commands, and
 * keeps a wide range of ticks free for each leap. When a move first needs a stop inside a leap, a
 * copy steps through it, which <i>expands</i> it. Moves then search the list of stops, and a
 * process is brought to a stop only when its values are wanted.
 */
package org.urdb.core.commands;
