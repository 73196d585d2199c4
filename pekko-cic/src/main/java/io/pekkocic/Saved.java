package io.pekkocic;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a field as part of the state of an actor under {@link Checkpointed#actor(
 * org.apache.pekko.actor.typed.Behavior)}.
 *
 * <p>After a recovery or a rollback, the field is set when the constructor has returned, and before
 * {@code createReceive} runs. It may be private or final. It is stored under its name, and a field
 * that was added since keeps the value that the constructor gave it.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.FIELD)
public @interface Saved {}
