<site>
<user id="a" role="admin"><name>n</name><age> 3 </age><nick/><tags><own><tag>t</tag></own></tags><range low="1" high="2"/></user>
<user id="b" boss="a"><name/><age/></user>
</site>