<configuration>
  <!-- Standard output is for results. JAVA_OPTS=-Dcic.log=INFO shows more. -->
  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <charset>UTF-8</charset>
      <pattern>%d{HH:mm:ss.SSS} %-5level %logger{0} %msg%n%ex{0}</pattern>
    </encoder>
  </appender>
  <!-- Flink warns at each start of what a cluster in one JVM does not need. -->
  <logger name="org.apache.flink.runtime.security.token" level="ERROR"/>
  <logger name="org.apache.flink.runtime.webmonitor.WebMonitorUtils" level="ERROR"/>
  <root level="${cic.log:-WARN}">
    <appender-ref ref="stderr"/>
  </root>
</configuration>
