<?xml version="1.0" encoding="ISO-8859-1"?>
<network xmlns="http://sndlib.zib.de/network" version="1.0">
 <meta><unit>MBITPERSEC</unit></meta>
 <networkStructure>
  <nodes coordinatesType="geographical">
   <node id="West"><coordinates><x>10.0</x><y>0.0</y></coordinates></node>
   <node id="East"><coordinates><x>11.0</x><y>0.0</y></coordinates></node>
   <node id="Far"/>
  </nodes>
  <links>
   <link id="L1">
    <source>West</source><target>East</target>
    <preInstalledModule><capacity>622.0</capacity><cost>0.0</cost></preInstalledModule>
    <additionalModules><addModule><capacity>155.0</capacity><cost>3.0</cost></addModule></additionalModules>
   </link>
   <link id="L2"><source>East</source><target>Far</target></link>
  </links>
 </networkStructure>
 <demands><demand id="D1"><source>West</source><target>Far</target><demandValue>20.0</demandValue></demand></demands>
</network>
