<pnml>
  <declaration><structure><declarations>
    <namedsort id="dot" name="dot"><dot/></namedsort>
    <namedsort id="A" name="A"><finiteintrange start="1" end="3"/></namedsort>
    <namedsort id="B" name="B"><finiteintrange start="1" end="3"/></namedsort>
  </declarations></structure></declaration>
  <net id="Net" active="true" type="P/T net">
    <place id="p0" name="p0" initialMarking="0" invariant="&lt; inf" displayName="true" nameOffsetX="0" nameOffsetY="0" positionX="90" positionY="90">
      <type><structure><usersort declaration="A"/></structure></type>
      <hlinitialMarking><structure><numberof><subterm><numberconstant value="1"><positive/></numberconstant></subterm><subterm><finiteintrangeconstant value="1"><finiteintrange start="1" end="3"/></finiteintrangeconstant></subterm></numberof></structure></hlinitialMarking>
    </place>
    <place id="p1" name="p1" initialMarking="0" invariant="&lt; inf" displayName="true" nameOffsetX="0" nameOffsetY="0" positionX="270" positionY="90">
      <type><structure><usersort declaration="B"/></structure></type>
      <hlinitialMarking><structure><numberof><subterm><numberconstant value="1"><positive/></numberconstant></subterm><subterm><all><usersort declaration="B"/></all></subterm></numberof></structure></hlinitialMarking>
    </place>
  </net>
  <feature isColored="true" isGame="false" isTimed="true"/>
</pnml>
