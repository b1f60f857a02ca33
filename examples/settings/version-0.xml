<?xml version="1.0" encoding="UTF-8"?>
<settings>
  <account user="backup">
    <password>chZXF1yWxyjR3mvTuUJ4q0g+93voGrWsTepqZp9cevUNQzItvQs/aG0=</password>
  </account>
  <log-level>errors</log-level>
  <cache-size>512</cache-size>
  <limits>
    <limit name="connections">64</limit>
    <limit name="retries">3</limit>
  </limits>
  <machine id="east" address="east.example.com:8443" fallback="west"/>
  <machine id="west" address="west.example.com:8443" fallback="north"/>
  <machine id="north" address="north.example.com:443" fallback="east"/>
</settings>
