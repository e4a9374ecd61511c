<pnml>
  <declaration><structure><declarations>
    <namedsort id="dot" name="dot"><dot/></namedsort>
    <namedsort id="A" name="A"><cyclicenumeration><feconstant id="a0" name="A"/><feconstant id="a1" name="A"/></cyclicenumeration></namedsort>
    <namedsort id="A_A" name="A_A"><productsort><usersort declaration="A"/><usersort declaration="A"/></productsort></namedsort>
    <variabledecl id="x0" name="x0"><usersort declaration="A"/></variabledecl>
  </declarations></structure></declaration>
  <net id="Net" active="true" type="P/T net">
    <place id="p2" name="p2" initialMarking="0" invariant="&lt; inf" displayName="true" nameOffsetX="0" nameOffsetY="0" positionX="450" positionY="90">
      <type><structure><usersort declaration="A_A"/></structure></type>
      <hlinitialMarking><structure><numberof><subterm><numberconstant value="1"><positive/></numberconstant></subterm><subterm><tuple><subterm><useroperator declaration="a0"/></subterm><subterm><useroperator declaration="a0"/></subterm></tuple></subterm></numberof></structure></hlinitialMarking>
      <colorinvariant><inscription inscription="&lt;= 0"/><colortype name="A_A"><color value="a1"/><color value="a1"/></colortype></colorinvariant>
    </place>
    <transition id="t0" name="t0" urgent="false" player="0" displayName="true" nameOffsetX="0" nameOffsetY="0" positionX="150" positionY="330" angle="90"></transition>
    <arc id="p2_t0" source="p2" target="t0" type="timed" inscription="[1,inf)" weight="1">
      <hlinscription><structure><numberof><subterm><numberconstant value="1"><positive/></numberconstant></subterm><subterm><tuple><subterm><variable refvariable="x0"/></subterm><subterm><variable refvariable="x0"/></subterm></tuple></subterm></numberof></structure></hlinscription>
    </arc>
  </net>
  <feature isColored="true" isGame="false" isTimed="true"/>
</pnml>
