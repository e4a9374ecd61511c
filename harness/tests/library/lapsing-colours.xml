<pnml>
  <declaration><structure><declarations>
    <namedsort id="dot" name="dot"><dot/></namedsort>
    <namedsort id="B" name="B"><cyclicenumeration><feconstant id="b0" name="B"/><feconstant id="b1" name="B"/></cyclicenumeration></namedsort>
    <namedsort id="B_B" name="B_B"><productsort><usersort declaration="B"/><usersort declaration="B"/></productsort></namedsort>
    <variabledecl id="x1" name="x1"><usersort declaration="B"/></variabledecl>
  </declarations></structure></declaration>
  <net id="Net" active="true" type="P/T net">
    <place id="p1" name="p1" initialMarking="0" invariant="&lt; inf" displayName="true" nameOffsetX="0" nameOffsetY="0" positionX="270" positionY="90">
      <type><structure><usersort declaration="dot"/></structure></type>
      <hlinitialMarking><structure><numberof><subterm><numberconstant value="1"><positive/></numberconstant></subterm><subterm><dotconstant/></subterm></numberof></structure></hlinitialMarking>
    </place>
    <place id="p2" name="p2" initialMarking="0" invariant="&lt; inf" displayName="true" nameOffsetX="0" nameOffsetY="0" positionX="450" positionY="90">
      <type><structure><usersort declaration="B_B"/></structure></type>
    </place>
    <transition id="t1" name="t1" urgent="false" player="0" displayName="true" nameOffsetX="0" nameOffsetY="0" positionX="150" positionY="330" angle="90"></transition>
    <transition id="t2" name="t2" urgent="false" player="0" displayName="true" nameOffsetX="0" nameOffsetY="0" positionX="330" positionY="330" angle="90"></transition>
    <arc id="p2_t1" source="p2" target="t1" type="timed" inscription="[0,0]" weight="1">
      <hlinscription><structure><numberof><subterm><numberconstant value="1"><positive/></numberconstant></subterm><subterm><tuple><subterm><variable refvariable="x1"/></subterm><subterm><variable refvariable="x1"/></subterm></tuple></subterm></numberof></structure></hlinscription>
    </arc>
    <arc id="p1_t2" source="p1" target="t2" type="timed" inscription="[0,inf)" weight="1">
      <hlinscription><structure><numberof><subterm><numberconstant value="1"><positive/></numberconstant></subterm><subterm><dotconstant/></subterm></numberof></structure></hlinscription>
    </arc>
    <arc id="t2_p2" source="t2" target="p2" type="normal" inscription="1" weight="1">
      <hlinscription><structure><numberof><subterm><numberconstant value="1"><positive/></numberconstant></subterm><subterm><tuple><subterm><variable refvariable="x1"/></subterm><subterm><all><usersort declaration="B"/></all></subterm></tuple></subterm></numberof></structure></hlinscription>
    </arc>
  </net>
  <feature isColored="true" isGame="false" isTimed="true"/>
</pnml>
