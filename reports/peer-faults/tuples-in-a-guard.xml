<pnml>
  <declaration><structure><declarations>
    <namedsort id="dot" name="dot"><dot/></namedsort>
    <namedsort id="A" name="A"><cyclicenumeration><feconstant id="a0" name="A"/><feconstant id="a1" name="A"/></cyclicenumeration></namedsort>
    <variabledecl id="x0" name="x0"><usersort declaration="A"/></variabledecl>
  </declarations></structure></declaration>
  <net id="Net" active="true" type="P/T net">
    <place id="p2" name="p2" initialMarking="0" invariant="&lt; inf" displayName="true" nameOffsetX="0" nameOffsetY="0" positionX="450" positionY="90">
      <type><structure><usersort declaration="A"/></structure></type>
    </place>
    <transition id="t0" name="t0" urgent="false" player="0" displayName="true" nameOffsetX="0" nameOffsetY="0" positionX="150" positionY="330" angle="90">
      <condition><structure><equality><subterm><tuple><subterm><variable refvariable="x0"/></subterm><subterm><variable refvariable="x0"/></subterm></tuple></subterm><subterm><tuple><subterm><variable refvariable="x0"/></subterm><subterm><predecessor><subterm><variable refvariable="x0"/></subterm></predecessor></subterm></tuple></subterm></equality></structure></condition></transition>
    <arc id="p2_t0" source="p2" target="t0" type="tapnInhibitor" inscription="[0,inf)" weight="1">
    </arc>
  </net>
  <feature isColored="true" isGame="false" isTimed="true"/>
</pnml>
