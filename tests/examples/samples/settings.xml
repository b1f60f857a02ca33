<?xml version="1.0" encoding="UTF-8"?>
<settings version="2">
  <account user="backup">
    <password>chZXF1yWxyjR3mvTuUJ4q0g+93voGrWsTepqZp9cevUNQzItvQs/aG0=</password>
  </account>
  <log-level>errors</log-level>
  <limits>
    <limit name="connections">64</limit>
    <limit name="retries">3</limit>
  </limits>
  <servers>
    <server id="east" host="east.example.com" port="8443" fallback="west"/>
    <server id="west" host="west.example.com" port="8443" fallback="north"/>
    <server id="north" host="north.example.com" port="443" fallback="east"/>
  </servers>
</settings>
