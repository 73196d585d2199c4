/** The default store: a locked directory with one synced file for each snapshot. */
@NullMarked
package io.pekkocic.internal.store.files;

import org.jspecify.annotations.NullMarked;
