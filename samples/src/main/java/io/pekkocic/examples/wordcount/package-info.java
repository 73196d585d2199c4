/**
 * A word count from one file to another, exactly right after any crash. It is the pattern for a
 * source that can be read again, such as a Kafka partition, and for a sink that can be cut back.
 */
@NullMarked
package io.pekkocic.examples.wordcount;

import org.jspecify.annotations.NullMarked;
