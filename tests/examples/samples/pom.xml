<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <parent><artifactId>parent</artifactId></parent>
  <dependencyManagement>
    <dependencies><dependency><artifactId>managed</artifactId></dependency></dependencies>
  </dependencyManagement>
  <dependencies>
    <dependency>
      <scope>${tools.scope}</scope>
      <artifactId>tools</artifactId>
      <groupId>com.example</groupId>
      <version>[1.0,2.0)</version>
      <exclusions><exclusion><artifactId>old</artifactId></exclusion></exclusions>
    </dependency>
    <dependency><artifactId>blank</artifactId><version/><scope> </scope></dependency>
    <dependency><artifactId>plain</artifactId></dependency>
  </dependencies>
  <artifactId>
    shop
  </artifactId>
  <properties>
    <tools.scope>test</tools.scope>
    <flags/>
    <tools.scope>runtime</tools.scope>
    <notice>free <b>of</b> charge</notice>
  </properties>
  <build>
    <pluginManagement><plugins><plugin><artifactId>managed</artifactId></plugin></plugins></pluginManagement>
    <plugins>
      <plugin>
        <configuration combine.self="override"><release>21</release><args><arg>-g</arg></args></configuration>
        <artifactId>compiler</artifactId>
      </plugin>
      <plugin>
        <artifactId>jar</artifactId>
        <executions><execution><configuration><skip/></configuration></execution></executions>
      </plugin>
    </plugins>
    <finalName>shop</finalName>
  </build>
  <modules><module>core</module><module> web </module></modules>
</project>
