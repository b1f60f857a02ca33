<relay port="2525">
  <log level="debug"/>
  <timeout>2min</timeout>
  <max-message>512 KiB</max-message>
  <servers>
    <server name="east" host="east.example.com"/>
    <server name="west" host="west.example.com">
      <password>example</password>
    </server>
  </servers>
</relay>
