<?xml version="1.0"?>
<?p d?><a k="&lt;	&#10;">é&amp;<![CDATA[<]]><!--c-->&#x1F980;</a><!-- room for the quick path to look ahead -->