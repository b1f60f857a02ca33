<site><log w="1" h="2"><unit>m</unit><key>1</key><value>a</value><key>2</key><value/><codes>1 &#50;
-3</codes></log></site>