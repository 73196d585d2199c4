/** What a line holds, and its bytes. */
@NullMarked
package io.pekkocic.internal.store.format;

import org.jspecify.annotations.NullMarked;
