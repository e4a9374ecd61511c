<pnml>
  <declaration><structure><declarations>
    <namedsort id="dot" name="dot"><dot/></namedsort>
    <namedsort id="A" name="A"><cyclicenumeration><feconstant id="a0" name="A"/></cyclicenumeration></namedsort>
    <namedsort id="A_A" name="A_A"><productsort><usersort declaration="A"/><usersort declaration="A"/></productsort></namedsort>
  </declarations></structure></declaration>
  <net id="Net" active="true" type="P/T net">
    <place id="p3" name="p3" initialMarking="0" invariant="&lt; inf" displayName="true" nameOffsetX="0" nameOffsetY="0" positionX="630" positionY="90">
      <type><structure><usersort declaration="A_A"/></structure></type>
      <hlinitialMarking><structure><numberof><subterm><numberconstant value="1"><positive/></numberconstant></subterm><subterm><tuple><subterm><useroperator declaration="a0"/></subterm><subterm><useroperator declaration="a0"/></subterm></tuple></subterm></numberof></structure></hlinitialMarking>
      <initialMarkingAge><token color="(a0, a0)" age="0"/></initialMarkingAge>
    </place>
  </net>
  <feature isColored="true" isGame="false" isTimed="true"/>
</pnml>
