/** Jackson's data binding, set up so that it loses nothing in silence. */
@NullMarked
package io.pekkocic.internal.codec.jackson;

import org.jspecify.annotations.NullMarked;
