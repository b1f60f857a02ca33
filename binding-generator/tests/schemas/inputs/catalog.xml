<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
  <rewriteURI uriStartString="https://example.org/" rewritePrefix="parts/"/>
</catalog>
