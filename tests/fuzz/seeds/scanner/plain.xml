<a k="1" l='two'>
  <b>text</b>
  <a-name-of-more-than-16-bytes m="3"/>
</a><!-- room for the quick path to look ahead -->