<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.pekkocic</groupId>
    <artifactId>pekko-cic-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>pekko-cic-docs</artifactId>
  <description>Compiles and runs the manual's snippets</description>

  <dependencies>
    <dependency>
      <groupId>io.pekkocic</groupId>
      <artifactId>pekko-cic-testkit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
