/** Reads the config under {@code pekko.cic}, and refuses what is misspelt or impossible. */
@NullMarked
package io.pekkocic.internal.settings;

import org.jspecify.annotations.NullMarked;
