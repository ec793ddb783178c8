package org.urdb.adapter.session;

import java.util.Locale;

/** The kinds of error that the user can have the program stop at. */
public enum ErrorFilter {
  RAISED("Raised Exceptions", false),
  UNCAUGHT("Uncaught Errors and Fatal Signals", true),
  TESTS("Failed Tests", true);

  private final String label;
  private final boolean isOnAtFirst;

  ErrorFilter(String label, boolean isOnAtFirst) {
    this.label = label;
    this.isOnAtFirst = isOnAtFirst;
  }

  /** Its name in the protocol and in the terminal. */
  public String id() {
    return name().toLowerCase(Locale.ROOT);
  }

  public String label() {
    return label;
  }

  public boolean isOnAtFirst() {
    return isOnAtFirst;
  }
}
