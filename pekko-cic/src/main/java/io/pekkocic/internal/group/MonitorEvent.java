package io.pekkocic.internal.group;

import io.pekkocic.GroupEvent;
import io.pekkocic.GroupStatus;

/**
 * What a group publishes on the event stream.
 *
 * @param summary the description without the message of any exception, since that may quote a state
 *     or a message. It has only our own words, ids and names of classes.
 */
public record MonitorEvent(Kind kind, String description, String summary, GroupStatus status)
    implements GroupEvent {}
