<readings xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <reading><depth>3</depth><mass unit="g">2</mass><place><x>1</x></place><gone xsi:nil="true"/></reading>
  <reading><depth xsi:nil="true"/><mass unit="g" xsi:nil="true"/><place xsi:nil="true"/></reading>
  <reading><mass xsi:nil="true"/><depths><depth xsi:nil="true"/><depth>1</depth></depths></reading>
  <reading><a xsi:nil="true"/><b/><a>2</a></reading>
</readings>
