package org.urdb.adapter.session;

/** A call on the stack of a thread, in whichever process. The handle is the view's. */
public record Frame(long thread, String handle) {}
