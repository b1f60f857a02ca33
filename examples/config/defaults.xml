<relay port="${RELAY_PORT:-2525}">
  <log level="info"/>
</relay>
