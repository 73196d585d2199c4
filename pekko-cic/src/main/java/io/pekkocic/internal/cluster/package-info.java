/**
 * A group across a cluster. Sharding decides where each entity runs. A singleton coordinator knows
 * which node keeps each active member, leads the rounds and stores the line. Nodes send each other
 * mail over reliable links, and a member moves between nodes only with a line.
 */
@NullMarked
package io.pekkocic.internal.cluster;

import org.jspecify.annotations.NullMarked;
