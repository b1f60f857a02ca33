<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
  <rewriteURI uriStartString="https://example.org/" rewritePrefix="parts/"/>
  <public publicId="-//Example//ELEMENTS Inline//EN" uri="parts/inline.mod"/>
</catalog>
