<pnml>
  <declaration><structure><declarations>
    <namedsort id="dot" name="dot"><dot/></namedsort>
    <namedsort id="A" name="A"><cyclicenumeration><feconstant id="a0" name="A"/><feconstant id="a1" name="A"/></cyclicenumeration></namedsort>
  </declarations></structure></declaration>
  <net id="Net" active="true" type="P/T net">
    <place id="p1" name="p1" initialMarking="0" invariant="&lt; inf" displayName="true" nameOffsetX="0" nameOffsetY="0" positionX="270" positionY="90">
      <type><structure><usersort declaration="A"/></structure></type>
    </place>
    <place id="p2" name="p2" initialMarking="0" invariant="&lt; inf" displayName="true" nameOffsetX="0" nameOffsetY="0" positionX="450" positionY="90">
      <type><structure><usersort declaration="A"/></structure></type>
    </place>
    <transition id="t0" name="t0" urgent="false" player="0" displayName="true" nameOffsetX="0" nameOffsetY="0" positionX="150" positionY="330" angle="90"></transition>
    <arc id="p2_t0" source="p2" target="t0" type="transport" inscription="[0,inf):1" weight="1" transportID="1">
      <hlinscription><structure><numberof><subterm><numberconstant value="1"><positive/></numberconstant></subterm><subterm><useroperator declaration="a0"/></subterm></numberof></structure></hlinscription>
    </arc>
    <arc id="t0_p1" source="t0" target="p1" type="transport" inscription="[0,inf):1" weight="1" transportID="1">
      <hlinscription><structure><numberof><subterm><numberconstant value="1"><positive/></numberconstant></subterm><subterm><useroperator declaration="a0"/></subterm></numberof></structure></hlinscription>
    </arc>
    <arc id="p1_t0" source="p1" target="t0" type="tapnInhibitor" inscription="[0,inf)" weight="1">
    </arc>
  </net>
  <feature isColored="true" isGame="false" isTimed="true"/>
</pnml>
