/** Calls to a Pekko Persistence snapshot store plugin, and the ways in which plugins differ. */
@NullMarked
package io.pekkocic.internal.store.plugin;

import org.jspecify.annotations.NullMarked;
