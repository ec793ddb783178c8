package org.urdb.core;

/** A moment at which a continue would stop, and why. */
record Hit(Moment moment, Landing landing) {}
