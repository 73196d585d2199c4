/** The stored form of a value: its bytes, its tree, and the markers in it. */
@NullMarked
package io.pekkocic.internal.codec.cbor;

import org.jspecify.annotations.NullMarked;
