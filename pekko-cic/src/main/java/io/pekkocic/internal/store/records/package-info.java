/** What says which lines a group has and who may add to them: records, pins, claims and markers. */
@NullMarked
package io.pekkocic.internal.store.records;

import org.jspecify.annotations.NullMarked;
