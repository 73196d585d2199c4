/**
 * A device manager: children that come and go, watches, and a short-lived actor for each query.
 * Every reading is counted once, and every device is reported gone once.
 */
@NullMarked
package io.pekkocic.examples.devices;

import org.jspecify.annotations.NullMarked;
