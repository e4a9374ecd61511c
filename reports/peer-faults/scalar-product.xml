<pnml>
  <declaration><structure><declarations>
    <namedsort id="dot" name="dot"><dot/></namedsort>
  </declarations></structure></declaration>
  <net id="Net" active="true" type="P/T net">
    <place id="p2" name="p2" initialMarking="0" invariant="&lt; inf" displayName="true" nameOffsetX="0" nameOffsetY="0" positionX="450" positionY="90">
      <type><structure><usersort declaration="dot"/></structure></type>
      <hlinitialMarking><structure><scalarproduct><subterm><numberconstant value="2"><positive/></numberconstant></subterm><subterm><numberof><subterm><numberconstant value="1"><positive/></numberconstant></subterm><subterm><dotconstant/></subterm></numberof></subterm></scalarproduct></structure></hlinitialMarking>
    </place>
  </net>
  <feature isColored="true" isGame="false" isTimed="true"/>
</pnml>
