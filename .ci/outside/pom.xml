<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <groupId>outside</groupId>
  <artifactId>application</artifactId>
  <version>1</version>
  <description>An application that knows plancast only from a Maven repository.</description>

  <properties>
    <plancast.version>0.1.0-SNAPSHOT</plancast.version>
    <maven.compiler.source>17</maven.compiler.source>
    <maven.compiler.target>17</maven.compiler.target>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.plancast</groupId>
      <artifactId>plancast-driver</artifactId>
      <version>${plancast.version}</version>
    </dependency>
  </dependencies>
</project>
